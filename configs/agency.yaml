# Several sites, with shared defaults, retention and alerts.
# ${NAME} stands for an environment variable, and is the only way to give a secret.

listen: 127.0.0.1:8080 # any other address needs a token: ${SITERANK_TOKEN}
workers: 4 # sites that this process crawls at once

# Every site starts from these. Each flag of crawl and audit is a key too.
defaults:
  timezone: Europe/Berlin
  keep: 30 # scheduled runs; the latest good one is never pruned
  retries: 3
  rate: 10
  alerts:
    webhook: ${ALERT_WEBHOOK}
    format: slack # or json, discord, teams
    failed: true
    finding: high

# Ad markers of your own, beside the built-in ones.
markers:
  - network: house
    in: class
    has: promo-slot
    slot: true

sites:
  - name: news
    url: https://news.example/
    schedule: "30 2 * * *"
    subdomains: true
    exclude: [/search, /print/]
    advertiser: [shop.example]
    thin-words: 150
    alerts:
      campaign-gone: true
      rank-drop:
        /sport/: 20%

  - name: staging
    url: https://staging.news.example/
    schedule: "@every 6h"
    basic-auth: ${STAGING_LOGIN}
    ignore-robots: true
