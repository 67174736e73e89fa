version: 2
project_name: siterank

builds:
  - main: ./cmd/siterank
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -X github.com/siterank/siterank/internal/version.number={{ .Version }}"]

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files: [LICENSE, README.md, docs/*, configs/*, THIRD_PARTY_LICENSES.txt]

nfpms:
  - formats: [deb]
    description: Web crawler with live, exact PageRank and an ad placement audit
    maintainer: The siterank authors <maintainers@siterank.example>
    license: MIT
    section: web
    recommends: [ca-certificates]
    contents:
      - {src: LICENSE, dst: /usr/share/doc/siterank/copyright}
      - {src: THIRD_PARTY_LICENSES.txt, dst: /usr/share/doc/siterank/THIRD_PARTY_LICENSES.txt}
      - {src: docs, dst: /usr/share/doc/siterank/docs}
      - {src: configs, dst: /usr/share/doc/siterank/examples}

changelog:
  disable: true
