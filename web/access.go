package web

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/views"
)

// Access says who may use the server. The zero value is for one person on loopback.
type Access struct {
	// Password, if it is not empty, is asked of people, and of scripts as a bearer token.
	Password string
	// AnyHost accepts every Host name, and not only those of loopback.
	AnyHost bool
	// Proxied takes a client's address from the X-Forwarded-For that a proxy adds.
	Proxied bool
}

const (
	cookieName = "wattfront"
	loginLasts = 14 * 24 * time.Hour
)

type gate struct {
	Access
	// key signs logins. It is new at each start, so no cookie says anything about the password.
	key      []byte
	failures *throttle
}

func newGate(a Access) *gate { return &gate{a, []byte(rand.Text()), newThrottle()} }

// ownHost refuses a page whose name has been pointed at loopback to read this server.
func (g *gate) ownHost(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		host := strings.ToLower(strings.TrimSuffix((&url.URL{Host: c.Request().Host}).Hostname(), "."))
		if !g.AnyHost && host != "localhost" && !strings.HasSuffix(host, ".localhost") && !net.ParseIP(host).IsLoopback() {
			return echo.NewHTTPError(http.StatusForbidden, "this server answers only as localhost; behind a proxy, start it with --trusted-proxy")
		}
		return next(c)
	}
}

func (g *gate) sign(text string) []byte {
	mac := hmac.New(sha256.New, g.key)
	mac.Write([]byte(text))
	return mac.Sum(nil)
}

func (g *gate) ticket(expires string) string {
	return expires + "." + hex.EncodeToString(g.sign("login "+expires))
}

func (g *gate) loggedIn(c echo.Context) bool {
	cookie, err := c.Cookie(cookieName)
	if err != nil {
		return false
	}
	text, _, _ := strings.Cut(cookie.Value, ".")
	expires, err := strconv.ParseInt(text, 10, 64)
	return err == nil && time.Now().Unix() < expires && hmac.Equal([]byte(cookie.Value), []byte(g.ticket(text)))
}

var errWrongPassword = echo.NewHTTPError(http.StatusUnauthorized, "that is not the password")

// try checks a password, unless its sender has failed too often.
func (g *gate) try(c echo.Context, password string) error {
	right := hmac.Equal(g.sign(password), g.sign(g.Password))
	if !g.failures.allow(c.RealIP(), right) {
		c.Response().Header().Set("Retry-After", strconv.Itoa(int(failureEvery.Seconds())))
		return echo.NewHTTPError(http.StatusTooManyRequests, "too many wrong passwords; the limit is 5, and then one every 12 seconds")
	}
	if !right {
		slog.Warn("wrong password", "client", c.RealIP())
		return errWrongPassword
	}
	return nil
}

func (g *gate) guard(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		switch login := "/login?" + (url.Values{"next": {r.URL.RequestURI()}}).Encode(); {
		case g.Password == "" || c.Path() == "/healthz" || c.Path() == "/login" || c.Path() == "/static/*":
		case g.loggedIn(c):
			c.SetRequest(r.WithContext(views.LoggedIn(r.Context())))
		case strings.EqualFold(scheme, "Bearer"):
			if err := g.try(c, token); err != nil {
				return err
			}
		case strings.HasPrefix(r.URL.Path, "/api/") || c.Path() == "/metrics":
			return echo.NewHTTPError(http.StatusUnauthorized, "send the server's password as a bearer token")
		case r.Header.Get("HX-Request") != "":
			c.Response().Header().Set("HX-Refresh", "true")
			return c.NoContent(http.StatusUnauthorized)
		case r.Method == http.MethodGet:
			return redirect(c, login)
		default:
			return redirect(c, "/login")
		}
		return next(c)
	}
}

// ownPath returns a path on this server, whatever it is given.
func ownPath(path string) string {
	if _, err := url.ParseRequestURI(path); err != nil || !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") || strings.Contains(path, `\`) {
		return "/"
	}
	return path
}

func (g *gate) login(c echo.Context) error {
	form := views.NewForm(url.Values{"next": {ownPath(c.FormValue("next"))}})
	switch {
	case g.Password == "":
		return redirect(c, "/")
	case c.Request().Method == http.MethodGet:
		return show(c, views.Login(form))
	}
	if err := g.try(c, c.Request().PostFormValue("password")); err != nil {
		status, fault := classify(err)
		form.Refuse(dispatch.Invalid("password", "%s", fault.Reason))
		return render(c, status, views.Login(form))
	}
	setCookie(c, g.ticket(strconv.FormatInt(time.Now().Add(loginLasts).Unix(), 10)), int(loginLasts.Seconds()))
	return redirect(c, form.Get("next"))
}

func logout(c echo.Context) error {
	setCookie(c, "", -1)
	return redirect(c, "/login")
}

func setCookie(c echo.Context, value string, seconds int) {
	c.SetCookie(&http.Cookie{Name: cookieName, Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: c.Scheme() == "https"})
}

// client returns the address that a request came from.
func (g *gate) client(r *http.Request) string {
	if forwarded := r.Header.Values("X-Forwarded-For"); g.Proxied && forwarded != nil {
		last := forwarded[len(forwarded)-1]
		return strings.TrimSpace(last[strings.LastIndex(last, ",")+1:])
	}
	return echo.ExtractIPDirect()(r)
}
