# What marks a URL as one that changes something when it is requested.
# Words are matched whole, in lower case and without - and _, so "logout" is also "Log-Out".

# Query parameters that only an action has.
parameters: [wpnonce, nonce, csrf, csrftoken, csrfkey, csrfmiddlewaretoken, xsrftoken, authenticitytoken, sesskey, sectok, formkey,
  xftoken, addtocart, addtobasket, addtowishlist, addtocompare, removeitem, undoitem, removecoupon, emptycart, clearcart,
  logout, logoff, signout, unsubscribe, delete, del, remove, vote, upvote, downvote]

# Query parameters whose value says what to do, as in action=trash.
selectors: [action, action2, act, do, task, op, cmd, command, mode, func, function, route, a, method, event, wcajax, logintype]

# Verbs that are an action wherever they stand alone.
verbs: [logout, logoff, signout, signoff, abmelden, ausloggen, deconnexion, cerrarsesion, uitloggen, wyloguj,
  unsubscribe, optout, delete, del, remove, destroy, untrash, unspam, unapprove, upvote, downvote, voteup, votedown, unvote,
  unlike, unfollow, unwatch, unpublish, markread, markallread, markpatrolled]

# Verbs that are also ordinary words. In a path they need something to act on: /vote/12 is an action, and /vote/ a page.
ordinary-verbs: [vote, like, dislike, rate, follow, subscribe, flag, trash, spam, approve, reject, ban, purge, rollback, revert,
  restore, publish, activate, deactivate, enable, disable, cancel, reset, clear, empty, toggle, add, buy]

# Things that a verb acts on, as in /cart/add, /add-to-cart or delete_comment.php.
objects: [cart, basket, bag, wishlist, compare, favorite, favorites, favourite, favourites, bookmark, account, user, session,
  comment, post, item, menuitem, product, message, file, entry, order, cache, newsletter, subscription, poll, all]

# Folders under which a verb is a subject to read about, as in /wiki/Logout or /docs/map/delete.
subjects: [wiki, doc, docs, documentation, reference, manual, help, support, faq, guide, guides, howto, tutorial, tutorials, kb,
  glossary, dictionary, tag, tags, category, categories, topic, topics]

# What a link to log out says. These count only in a crawl with credentials.
labels: [logout, logoff, signout, signoff, abmelden, ausloggen, déconnexion, sedéconnecter, cerrarsesión, uitloggen, wyloguj,
  выйти, ログアウト, 退出登录, 登出]

# Regular expressions on the path and query, in lower case. Each is tried only on a URL that holds the text under "has".
patterns:
  # WordPress changes data when its screens are merely opened: post-new.php and the dashboard each save a draft.
  - {has: /wp-admin, match: '/wp-admin(/|$)'}
  - {has: /wp-cron, match: '/wp-cron\.php'}
  # MediaWiki's logout, and its links that carry a token.
  - {has: userlogout, match: ':userlogout\b'}
  - {has: 'token=', match: '[?&]action=.*&token=|[?&]token=.*&action='}
  # Drupal's flags, and phpBB's way to mark topics as read.
  - {has: /flag/, match: '/flag/(un)?flag/'}
  - {has: 'mark=', match: '[?&]mark=(forums|topics|all)\b'}
