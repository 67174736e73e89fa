-- A reviewed run has had its alerts worked out and handed on, so later runs are held against it.
ALTER TABLE runs ADD COLUMN reviewed BOOLEAN NOT NULL DEFAULT FALSE;

-- Until now, the review came right after the audit.
UPDATE runs SET reviewed = TRUE WHERE status = 'done' AND site <> '' AND id IN (SELECT run FROM documents WHERE name = 'audit');

-- What the recorder's caller says of a crawl under way, for other processes to show.
ALTER TABLE runs ADD COLUMN progress TEXT NOT NULL DEFAULT '';

-- Whether the failure of the site's present job has been told.
ALTER TABLE schedule ADD COLUMN failure_told BOOLEAN NOT NULL DEFAULT FALSE;

-- Counts over all processes and all time.
ALTER TABLE schedule ADD COLUMN failures BIGINT NOT NULL DEFAULT 0;
ALTER TABLE schedule ADD COLUMN workers_lost BIGINT NOT NULL DEFAULT 0;
ALTER TABLE schedule ADD COLUMN alerts_sent BIGINT NOT NULL DEFAULT 0;
ALTER TABLE schedule ADD COLUMN alert_failures BIGINT NOT NULL DEFAULT 0;
ALTER TABLE schedule ADD COLUMN alerts_dropped BIGINT NOT NULL DEFAULT 0;

-- After a write has failed for lack of space, a row is put here and taken out again, to see whether there is room.
CREATE TABLE probe (padding {{bytes}});
