module github.com/extform/extform

go 1.26.0

require (
	github.com/klauspost/compress v1.20.5
	github.com/urfave/cli/v2 v2.27.7
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
)
