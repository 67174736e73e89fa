# Every key of the release, each with a value of its type. This file never changes.
db: runs.db
listen: 127.0.0.1:8080
token: ${RELEASED_SECRET}
workers: 2
keep: 9
defaults:
  retries: 3
sites:
  - name: news
    url: https://news.example/
    schedule: "30 2 * * *"
    timezone: Europe/Berlin
    keep: 30
    retries: 1
    alerts:
      webhook: https://hooks.example/siterank
      finding: high
      campaign-gone: true
      failed: true
      rank-drop: {/sport/: 20%, /news/: 0.1}

    concurrency: 4
    max-pages: 500
    max-depth: 9
    max-body-size: 8MiB
    timeout: 10s
    subdomains: true
    include: [/news/, /sport/]
    exclude: [/search, /print/]
    strip-params: [utm_*, ref]
    user-agent: auditbot/1.0
    rate: 2.5
    ignore-robots: false
    no-sitemaps: true
    no-ads: false
    insecure: false
    header: ["X-Stage: preview", "X-Desk: news"]
    cookie: ["${RELEASED_SECRET}"]
    basic-auth: ${RELEASED_SECRET}
    nofollow: drop
    markers:
      - {network: house, in: class, has: promo, match: 'zone="(?P<account>\d+)', system: house.example, seller: true, slot: true, out-of-page: true}

    damping: 0.9
    method: krylov
    tolerance: 1e-9
    max-memory: 1GiB
    max-iterations: 500

    advertiser: [shop.example, boats.example]
    placements: placements.csv
    url-column: Page
    impressions-column: Seen
    cost-column: Paid
    decimal-mark: "."
    sellers: [exchange.example=https://exchange.example/sellers.json]
    thin-slots: 4
    thin-words: 150
    spam-mass: 0.8
    spam-rank: 2.5
