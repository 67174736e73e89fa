FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/siterank ./cmd/siterank \
    && mkdir -p /out/data /out/tmp

# This image has a browser, for --render and --layout: docker build --target browser .
FROM debian:bookworm-slim AS browser
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates chromium-headless-shell fonts-liberation fonts-noto-cjk tini \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /out/siterank /siterank
COPY LICENSE THIRD_PARTY_LICENSES.txt /usr/share/doc/siterank/
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
ENV SITERANK_DATA=/data HOME=/tmp
VOLUME /data
WORKDIR /data
# tini reaps the browser's processes, which a program that runs as process 1 would otherwise have to do.
ENTRYPOINT ["tini", "--", "/siterank"]
CMD ["--help"]

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/siterank /siterank
COPY LICENSE THIRD_PARTY_LICENSES.txt /usr/share/doc/siterank/
COPY --from=build --chown=65532:65532 /out/data /data
COPY --from=build --chown=65532:65532 /out/tmp /tmp
USER 65532:65532
ENV SITERANK_DATA=/data
VOLUME /data
WORKDIR /data
ENTRYPOINT ["/siterank"]
CMD ["--help"]
