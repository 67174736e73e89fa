ALTER TABLE runs ADD COLUMN scheduled BOOLEAN NOT NULL DEFAULT FALSE;

-- The scheduler's ledger: a row for each configured site.
CREATE TABLE schedule (
    site      TEXT PRIMARY KEY,
    spec      TEXT   NOT NULL,            -- the schedule that due comes from
    due       BIGINT NOT NULL,
    job       BIGINT NOT NULL DEFAULT 0,  -- the one job that may crawl the site now, or 0
    args      TEXT   NOT NULL DEFAULT '', -- to queue that job again if its worker dies
    after_run BIGINT NOT NULL DEFAULT 0,  -- later runs are that job's
    beat      BIGINT NOT NULL DEFAULT 0   -- when its worker was last alive
);
