-- {{serial}} and {{bytes}} stand for the types that the two databases spell differently.
-- Times are milliseconds since 1970.

CREATE TABLE runs (
    id        {{serial}},
    url       TEXT    NOT NULL,
    site      TEXT    NOT NULL,
    status    TEXT    NOT NULL,
    started   BIGINT  NOT NULL,
    updated   BIGINT  NOT NULL,
    writer    TEXT    NOT NULL, -- only the recorder that holds this token may write
    pages     BIGINT  NOT NULL DEFAULT 0,
    complete  BOOLEAN NOT NULL DEFAULT FALSE,
    failure   TEXT    NOT NULL DEFAULT '',
    settings  TEXT    NOT NULL,
    summary   TEXT    NOT NULL DEFAULT ''
);

CREATE INDEX runs_by_site ON runs (site, id);

CREATE TABLE pages (
    run          BIGINT  NOT NULL REFERENCES runs ON DELETE CASCADE,
    position     BIGINT  NOT NULL,
    url          TEXT    NOT NULL,
    depth        BIGINT  NOT NULL,
    status       BIGINT  NOT NULL,
    content_type TEXT    NOT NULL,
    size         BIGINT  NOT NULL,
    response_ns  BIGINT  NOT NULL,
    title        TEXT    NOT NULL,
    canonical    TEXT    NOT NULL,
    noindex      BOOLEAN NOT NULL,
    problem      TEXT    NOT NULL,
    links        {{bytes}},
    ads          TEXT    NOT NULL, -- JSON, or empty
    PRIMARY KEY (run, position)
);

CREATE TABLE redirects (
    run      BIGINT  NOT NULL REFERENCES runs ON DELETE CASCADE,
    position BIGINT  NOT NULL,
    url      TEXT    NOT NULL,
    target   TEXT    NOT NULL,
    status   BIGINT  NOT NULL,
    external BOOLEAN NOT NULL,
    PRIMARY KEY (run, position)
);

CREATE TABLE ranks (
    run      BIGINT           NOT NULL REFERENCES runs ON DELETE CASCADE,
    position BIGINT           NOT NULL,
    rank     DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (run, position)
);

-- Skipped URLs, and orphans under the reason 'orphan'.
CREATE TABLE unfetched (
    run      BIGINT NOT NULL REFERENCES runs ON DELETE CASCADE,
    position BIGINT NOT NULL,
    url      TEXT   NOT NULL,
    reason   TEXT   NOT NULL,
    PRIMARY KEY (run, position)
);

CREATE TABLE documents (
    run  BIGINT NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT   NOT NULL,
    body {{bytes}},
    PRIMARY KEY (run, name)
);
