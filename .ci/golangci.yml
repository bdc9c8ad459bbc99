version: "2"

run:
  relative-path-mode: gomod

linters:
  default: standard
  enable:
    - bodyclose
    - containedctx
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    depguard:
      # Imports point one way: cmd > web > views > internal > pareto > solvers > dispatch.
      rules:
        dispatch:
          files: ["${base-path}/dispatch/*.go", "${base-path}/dispatch/**/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/solvers
            - pkg: github.com/wattfront/wattfront/pareto
            - pkg: github.com/wattfront/wattfront/internal
            - pkg: github.com/wattfront/wattfront/views
            - pkg: github.com/wattfront/wattfront/web
            - pkg: github.com/wattfront/wattfront/cmd
            - pkg: net/http
            - pkg: database/sql
            - pkg: github.com/labstack/echo
        solvers:
          files: ["${base-path}/solvers/*.go", "${base-path}/solvers/**/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/pareto
            - pkg: github.com/wattfront/wattfront/internal
            - pkg: github.com/wattfront/wattfront/views
            - pkg: github.com/wattfront/wattfront/web
            - pkg: github.com/wattfront/wattfront/cmd
            - pkg: net/http
            - pkg: database/sql
            - pkg: github.com/labstack/echo
        pareto:
          files: ["${base-path}/pareto/*.go", "${base-path}/pareto/**/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/internal
            - pkg: github.com/wattfront/wattfront/views
            - pkg: github.com/wattfront/wattfront/web
            - pkg: github.com/wattfront/wattfront/cmd
            - pkg: net/http
            - pkg: database/sql
            - pkg: github.com/labstack/echo
        internal:
          files: ["${base-path}/internal/*.go", "${base-path}/internal/**/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/views
            - pkg: github.com/wattfront/wattfront/web
            - pkg: github.com/wattfront/wattfront/cmd
            - pkg: github.com/labstack/echo
        views:
          files: ["${base-path}/views/*.go", "${base-path}/views/**/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/web
            - pkg: github.com/wattfront/wattfront/cmd
            - pkg: github.com/labstack/echo
        web:
          files: ["${base-path}/web/*.go", "${base-path}/web/**/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/cmd
        pages:
          files: ["${base-path}/web/*.go", "${base-path}/views/*.go", "!$test"]
          deny:
            - pkg: github.com/wattfront/wattfront/internal/store
              desc: go through internal/app
            - pkg: github.com/wattfront/wattfront/internal/runner
              desc: go through internal/app
            - pkg: github.com/wattfront/wattfront/internal/cluster
              desc: go through internal/app
    errcheck:
      exclude-functions:
        - (*database/sql.Rows).Close
        - (io.ReadCloser).Close
    staticcheck:
      # ST1005: messages are written for people, and some are whole sentences.
      # QF1008: naming an embedded field is often the clearer form.
      checks: [all, -ST1005, -QF1008]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/wattfront]
