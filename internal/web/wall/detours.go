package wall

import (
	"regexp"
	"slices"
	"strings"
)

var (
	loginAddress     = regexp.MustCompile(`(?i)\b(log-?[io]n|sign[-_]?in|userlogin|sso|saml|oauth2?|authorize|auth|sessions?/new|anmeld\w+|connexion)\b`)
	challengeAddress = regexp.MustCompile(`(?i)captcha|\bchallenge\b|/blocked\b|\bperfdrive\.|/sorry/`)
	consentWords     = regexp.MustCompile(`(?i)consent|privacy (choices|gate|settings)|cookie.?wall|before you continue|\bgdpr\b|zustimmung`)
)

// IsLoginAddress reports whether a redirect to the URL is likely to ask for a login.
func IsLoginAddress(url string) bool { return loginAddress.MatchString(url) }

// IsChallengeAddress reports whether a redirect to the URL may be a firewall's.
func IsChallengeAddress(url string) bool { return challengeAddress.MatchString(url) }

// AsksForConsent reports whether a page's address or title is that of a consent form.
func AsksForConsent(url, title string) bool {
	address, _, _ := strings.Cut(url, "?")
	return consentWords.MatchString(address) || consentWords.MatchString(title)
}

var missingTitle = titled(`((error|fehler|erreur|oops)\W+)?(404\W*)?(error\W*)?` +
	`(((the )?(page|product|article|post|file|content|item) )?(was |could |can)?not (be )?found|nothing found|` +
	`page (does not|doesn.t) exist|(seite )?nicht gefunden|page (introuvable|non trouvée)|página no encontrada|` +
	`página não encontrada|pagina (non trovata|niet gevonden)|страница не найдена|ページが見つかりません|页面未找到)( \(?404\)?)?|` +
	`(error |fehler |erreur )404|404 error|^404$`)

// SaysMissing reports whether a title says that there is no such page.
func SaysMissing(title string) bool {
	// Nearly every title can be ruled out faster than the expression would do it.
	lower := strings.ToLower(title)
	hints := []string{"404", "found", "exist", "gefunden", "trouv", "encontrada", "trovata", "gevonden", "найден", "見つかり", "未找到"}
	return slices.ContainsFunc(hints, func(hint string) bool { return strings.Contains(lower, hint) }) && missingTitle.MatchString(title)
}
