package store

import "context"

// Prune deletes a site's scheduled runs but for the newest keep. It never
// deletes one that is running, the newest that is done, or the newest that is complete.
func (s *Store) Prune(ctx context.Context, site string, keep int) error {
	runs, err := s.Runs(ctx, Filter{Site: site, Scheduled: true})
	var hasDone, hasComplete bool
	for i := 0; i < len(runs) && err == nil; i++ {
		run := runs[i]
		isLatestGood := run.Status == Done && !hasDone || run.Complete && !hasComplete
		hasDone, hasComplete = hasDone || run.Status == Done, hasComplete || run.Complete
		if i >= keep && !isLatestGood && run.Status != Running {
			err = s.Delete(ctx, run.ID)
		}
	}
	return err
}

// Delete removes a run, with all that was saved for it. A run that does not exist is no error.
func (s *Store) Delete(ctx context.Context, id int64) error {
	_, err := s.db.ExecContext(ctx, s.bind("DELETE FROM runs WHERE id = ?"), id)
	return s.failed("delete from", err)
}
