package web

import (
	"crypto/rand"
	"crypto/sha256"
	"maps"
	"net/http"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
)

const (
	cookieName = "wattfront"
	loginLasts = 14 * 24 * time.Hour
)

// loginKey is the sum of a cookie's random value, so the time of a look-up gives nothing away.
type loginKey [sha256.Size]byte

// logins are those who have given the password since the server started, and have not logged out.
type logins struct {
	mu      sync.Mutex
	expires map[loginKey]time.Time
}

func newLogins() *logins { return &logins{expires: map[loginKey]time.Time{}} }

// keyOf is that of no login, if the request has no cookie.
func keyOf(r *http.Request) loginKey {
	cookie, err := r.Cookie(cookieName)
	if err != nil {
		return loginKey{}
	}

	return sha256.Sum256([]byte(cookie.Value))
}

func (l *logins) has(r *http.Request) bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	return time.Now().Before(l.expires[keyOf(r)])
}

// begin gives a new cookie, in place of any that the request has.
func (l *logins) begin(c echo.Context) {
	l.mu.Lock()
	defer l.mu.Unlock()

	now := time.Now()
	maps.DeleteFunc(l.expires, func(_ loginKey, expires time.Time) bool { return now.After(expires) })
	delete(l.expires, keyOf(c.Request()))

	value := rand.Text()
	l.expires[sha256.Sum256([]byte(value))] = now.Add(loginLasts)

	setCookie(c, value, int(loginLasts.Seconds()))
}

// end makes a request's cookie useless, and so any copy of it.
func (l *logins) end(c echo.Context) {
	l.mu.Lock()
	defer l.mu.Unlock()

	delete(l.expires, keyOf(c.Request()))

	setCookie(c, "", -1)
}

func setCookie(c echo.Context, value string, seconds int) {
	c.SetCookie(&http.Cookie{
		Name:     cookieName,
		Value:    value,
		Path:     "/",
		MaxAge:   seconds,
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
		Secure:   c.Scheme() == "https",
	})
}
