package actions

import (
	"strings"
	"testing"
)

func TestActionsAreToldFromPages(t *testing.T) {
	const acting = `/logout /Log-Out/ /account/sign_out /logout.php /logout.html /user/logout?destination=/ /index.php?/logout /?q=user/logout
		/wp-login.php?action=logout /wp-admin/ /wp-admin/post-new.php /blog/wp-admin/post.php?post=1&action=edit /x?_wpnonce=1
		/index.php?title=Special:UserLogout /wiki/Special%3AUserLogout /index.php?title=A&action=rollback&token=1 /doku.php?id=a&do=logout
		/ucp.php?mode=logout /index.php?task=user.logout /index.php?route=checkout/cart/add /c.php?action=deletecomment&c=3
		/shop/?add-to-cart=5 /cart/add /cart/add/12 /add-to-cart/boots /addToBasket?sku=1 /basket/clear /wishlist/add?item=3
		/vote?id=3 /vote/12/up /story/12/vote /news/harbour-plan/upvote /poll.php?vote=2 /posts/2015/delete /delete_comment.php?id=1
		/comments/7/spam /unsubscribe /newsletter/unsubscribe?u=1 /docs/12/delete /menu.php?action=delete-menu-item`
	const plain = `/ /how-to-delete-an-account /news/why-i-logout-every-night /2024/05/delete/ /wiki/Logout /wiki/Vote /tag/vote/page/2
		/vote/ /vote/2024/ /vote/results /vote?page=2 /subscribe /help/unsubscribe /docs/map/delete /commands/delete.html /add/
		/index.php?action=view&id=3 /index.php?title=Vote&action=history /index.php?title=Delete /?s=delete /search?q=logout
		/login?next=%2Flogout%3Fdelete%3D1 /cart /shop/bags /wp-login.php /watch?v=1 /list?token=abc /api/fn.remove.html /posts/12/`
	for list, want := range map[string]bool{acting: true, plain: false} {
		for path := range strings.FieldsSeq(list) {
			if IsAction("https://site.example"+path) != want {
				t.Errorf("%s: action is %v", path, !want)
			}
		}
	}
}

func TestLogoutLabels(t *testing.T) {
	for text, want := range map[string]bool{"Log out": true, "Sign Out (ada)": true, "Se déconnecter": true, "How to log out": false} {
		if IsLogoutLabel(text) != want {
			t.Errorf("%q: logout is %v", text, !want)
		}
	}
}
