package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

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

type gate struct {
	Access

	logins   *logins
	failures *throttle
}

func newGate(a Access) *gate { return &gate{a, newLogins(), newThrottle()} }

// ownHost refuses a page whose name has been pointed at loopback to read this server.
func (g *gate) ownHost(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if !g.AnyHost && !isLoopback(c.Request().Host) {
			return echo.NewHTTPError(http.StatusForbidden,
				"this server answers only as localhost; behind a proxy, start it with --trusted-proxy")
		}

		return next(c)
	}
}

func isLoopback(hostAndPort string) bool {
	address := url.URL{Host: hostAndPort}
	host := strings.ToLower(strings.TrimSuffix(address.Hostname(), "."))

	return host == "localhost" || strings.HasSuffix(host, ".localhost") || net.ParseIP(host).IsLoopback()
}

// try checks a password, unless its sender has failed too often.
func (g *gate) try(c echo.Context, password string) error {
	// Sums have one length, so the time that this takes says nothing of the password's.
	given := sha256.Sum256([]byte(password))
	wanted := sha256.Sum256([]byte(g.Password))
	isRight := subtle.ConstantTimeCompare(given[:], wanted[:]) == 1

	if !g.failures.allow(c.RealIP(), isRight) {
		c.Response().Header().Set("Retry-After", strconv.Itoa(int(failureEvery.Seconds())))

		return echo.NewHTTPError(http.StatusTooManyRequests,
			"too many wrong passwords; the limit is 5, and then one every 12 seconds")
	}

	if !isRight {
		slog.Warn("wrong password", "client", c.RealIP())
		return echo.NewHTTPError(http.StatusUnauthorized, "that is not the password")
	}

	return nil
}

// openPaths need no password.
var openPaths = []string{"/healthz", "/login", "/static/*"}

func (g *gate) guard(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()

		if g.Password == "" || slices.Contains(openPaths, c.Path()) {
			return next(c)
		}

		if g.logins.has(r) {
			c.SetRequest(r.WithContext(views.LoggedIn(r.Context())))
			return next(c)
		}

		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		if !strings.EqualFold(scheme, "Bearer") {
			return askForPassword(c)
		}

		if err := g.try(c, token); err != nil {
			return err
		}

		return next(c)
	}
}

func askForPassword(c echo.Context) error {
	r := c.Request()

	switch {
	case isForPrograms(r):
		return echo.NewHTTPError(http.StatusUnauthorized, "send the server's password as a bearer token")
	case isForPart(r):
		c.Response().Header().Set("HX-Refresh", "true")
		return c.NoContent(http.StatusUnauthorized)
	case r.Method == http.MethodGet:
		return redirect(c, "/login?next="+url.QueryEscape(r.URL.RequestURI()))
	}

	return redirect(c, "/login")
}

// ownPath returns a path on this server, whatever it is given.
func ownPath(path string) string {
	_, err := url.ParseRequestURI(path)
	namesAHost := strings.HasPrefix(path, "//") || strings.Contains(path, `\`)

	if err != nil || !strings.HasPrefix(path, "/") || namesAHost {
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

	g.logins.begin(c)

	return redirect(c, form.Get("next"))
}

func (g *gate) logout(c echo.Context) error {
	g.logins.end(c)

	return redirect(c, "/login")
}

// client returns the address that a request came from.
func (g *gate) client(r *http.Request) string {
	if forwarded := r.Header.Values("X-Forwarded-For"); g.Proxied && forwarded != nil {
		last := forwarded[len(forwarded)-1]
		return strings.TrimSpace(last[strings.LastIndex(last, ",")+1:])
	}

	return echo.ExtractIPDirect()(r)
}
