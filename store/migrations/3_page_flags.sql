-- The bits are listed in store/pages.go.
ALTER TABLE pages ADD COLUMN flags BIGINT NOT NULL DEFAULT 0;
