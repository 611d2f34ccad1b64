version: "2"
linters:
  default: standard
  enable: [bodyclose, misspell, unconvert, usestdlibvars]
formatters:
  enable: [gofmt]
