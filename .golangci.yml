version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - misspell
    - modernize
    - nilerr
    - noctx
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
      allow-unused: true
    errcheck:
      exclude-functions:
        # Writers here are terminals, string builders, or buffers whose Flush is checked.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*database/sql.Rows).Close
    staticcheck:
      dot-import-whitelist: [github.com/siterank/siterank/internal/dev/testsite]
    revive:
      enable-default-rules: true
      rules:
        - name: dot-imports
          arguments: [{allowedPackages: [github.com/siterank/siterank/internal/dev/testsite]}]
    # What each package must know nothing of: see docs/architecture.md.
    depguard:
      rules:
        # Imports run one way. Each rule names the folders that stand above its own, or beside it.
        job-row:
          files: ["**/internal/job/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
        history-row:
          files: ["**/internal/history/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
        report-row:
          files: ["**/internal/report/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/diff, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
        diff-row:
          files: ["**/internal/diff/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
        audit-row:
          files: ["**/internal/audit/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/diff, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
        analysis-row:
          files: ["**/internal/analysis/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/diff, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/audit, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
        pipeline-row:
          files: ["**/internal/pipeline/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/diff, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/audit, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/analysis, desc: imports run one way}
        run-row:
          files: ["**/internal/run/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/diff, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/audit, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/analysis, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
        public-packages-and-last-row:
          files: ["**/crawler/**", "**/layers/**", "**/solver/**", "**/store/**", "**/internal/web/**", "**/internal/numeric/**", "**/internal/text/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/service, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/job, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/history, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/report, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/diff, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/audit, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/analysis, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/pipeline, desc: imports run one way}
            - {pkg: github.com/siterank/siterank/internal/run, desc: imports run one way}
        last-row:
          files: ["**/internal/web/**", "**/internal/numeric/**", "**/internal/text/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/crawler$, desc: the public packages build on this row}
            - {pkg: github.com/siterank/siterank/layers, desc: the public packages build on this row}
            - {pkg: github.com/siterank/siterank/solver, desc: the public packages build on this row}
            - {pkg: github.com/siterank/siterank/store, desc: the public packages build on this row}
        plain-data:
          files: ["**/internal/run/**", "**/internal/analysis/**", "**/internal/audit/**", "**/internal/diff/**", "**/internal/report/**", "!$test"]
          deny:
            - {pkg: net/http, desc: a run and the questions about it know no HTTP}
            - {pkg: github.com/siterank/siterank/crawler$, desc: a run and the questions about it know no HTTP}
            - {pkg: github.com/siterank/siterank/internal/web/fetch, desc: a run and the questions about it know no HTTP}
            - {pkg: database/sql, desc: a run and the questions about it know no SQL}
            - {pkg: github.com/siterank/siterank/store, desc: a run and the questions about it know no SQL}
        product:
          files: ["$all", "!**/internal/dev/**", "!$test"]
          deny:
            - {pkg: github.com/siterank/siterank/internal/dev, desc: it is for tests and benchmarks only}
        crawler:
          files: ["**/crawler/**", "**/internal/web/**", "!$test"]
          deny:
            - {pkg: gonum.org, desc: the crawler knows no matrices}
            - {pkg: github.com/siterank/siterank/solver, desc: the crawler knows no matrices}
            - {pkg: github.com/siterank/siterank/layers, desc: the crawler knows no matrices}
            - {pkg: database/sql, desc: the crawler knows no SQL}
            - {pkg: github.com/siterank/siterank/store, desc: the crawler knows no SQL}
        page:
          files: ["**/crawler/page/**", "!$test"]
          allow: [fmt, slices, strings, time]
        layers:
          files: ["**/layers/**", "!$test"]
          deny:
            - {pkg: net/http, desc: layers knows no HTTP}
            - {pkg: github.com/siterank/siterank/crawler$, desc: layers knows no HTTP}
            - {pkg: github.com/siterank/siterank/internal/web/fetch, desc: layers knows no HTTP}
            - {pkg: database/sql, desc: layers knows no SQL}
            - {pkg: github.com/siterank/siterank/store, desc: layers knows no SQL}
        solver:
          files: ["**/solver/**", "!$test"]
          deny:
            - {pkg: net, desc: the solver knows no URLs or HTTP}
            - {pkg: github.com/siterank/siterank/crawler, desc: the solver knows no URLs or HTTP}
            - {pkg: github.com/siterank/siterank/layers, desc: the solver knows no URLs}
            - {pkg: github.com/siterank/siterank/internal/web/weburl, desc: the solver knows no URLs}
            - {pkg: database/sql, desc: the solver knows no SQL}
            - {pkg: github.com/siterank/siterank/store, desc: the solver knows no SQL}
        store:
          files: ["**/store/**", "!$test"]
          deny:
            - {pkg: net/http, desc: the store knows no HTTP}
            - {pkg: github.com/siterank/siterank/crawler$, desc: the store knows no HTTP}
            - {pkg: github.com/siterank/siterank/solver, desc: the store does not know how ranks are computed}
            - {pkg: github.com/siterank/siterank/layers, desc: the store does not know how ranks are computed}
            - {pkg: gonum.org, desc: the store does not know how ranks are computed}

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
