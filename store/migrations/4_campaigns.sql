-- A campaign is the audit of the sites in one placement report.
CREATE TABLE campaigns (
    id       {{serial}},
    name     TEXT    NOT NULL, -- of a configured campaign, or empty
    started  BIGINT  NOT NULL,
    reviewed BOOLEAN NOT NULL DEFAULT FALSE, -- its alerts have been worked out
    header   TEXT    NOT NULL, -- JSON: its options, and how the report was read
    rest     {{bytes}},        -- gzip of JSON lines: the sites that are not audited
    sellers  {{bytes}}         -- gzip of JSON: each sellers.json, as it was read
);

-- The sites to audit, most spend first.
CREATE TABLE campaign_sites (
    campaign BIGINT  NOT NULL REFERENCES campaigns ON DELETE CASCADE,
    position BIGINT  NOT NULL,
    paid     {{bytes}},                      -- gzip of JSON: the report's rows for the site
    outcome  TEXT    NOT NULL,               -- JSON: its money, and its result once it is done
    done     BOOLEAN NOT NULL DEFAULT FALSE,
    run      BIGINT  NOT NULL DEFAULT 0,     -- to go on with; it may have been deleted
    holder   BIGINT  NOT NULL DEFAULT 0,     -- who may audit it: a job of the queue if above 0, or a process if below
    beat     BIGINT  NOT NULL DEFAULT 0,     -- when its holder was last alive
    losses   BIGINT  NOT NULL DEFAULT 0,     -- how many workers have died while they held it
    PRIMARY KEY (campaign, position)
);

CREATE INDEX campaign_sites_waiting ON campaign_sites (beat) WHERE NOT done;
