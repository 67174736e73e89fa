# One site, crawled and audited every night.
#
#   siterank serve --config configs/minimal.yaml --check
#   siterank serve --config configs/minimal.yaml

sites:
  - name: blog
    url: https://blog.example/
    schedule: "0 3 * * *" # or "@every 6h"
    max-pages: 20000
