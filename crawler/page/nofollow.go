package page

import "fmt"

// Nofollow says what a nofollow link counts for.
type Nofollow string

// The ways to treat a nofollow link. The empty value means [NofollowLose].
const (
	NofollowLose   Nofollow = "lose"   // it takes a share, which is lost
	NofollowFollow Nofollow = "follow" // it counts as a plain link
	NofollowDrop   Nofollow = "drop"   // it takes no share
)

// Check reports an unknown value.
func (n Nofollow) Check() error {
	if n != "" && n != NofollowLose && n != NofollowFollow && n != NofollowDrop {
		return fmt.Errorf("nofollow %q is unknown: use lose, follow or drop", string(n))
	}
	return nil
}

// Shares reports whether the link takes a share of its page's rank.
func (n Nofollow) Shares(l Link) bool { return !l.External && (!l.Nofollow || n != NofollowDrop) }

// Passes reports whether that share reaches the link's target.
func (n Nofollow) Passes(l Link) bool { return !l.External && (!l.Nofollow || n == NofollowFollow) }
