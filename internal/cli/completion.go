package cli

import (
	"fmt"

	"github.com/urfave/cli/v2"
)

// The scripts ask the program itself, through urfave/cli, for flags and commands,
// and leave file names to the shell.
const (
	bashCompletion = `_extform() {
  local word=${COMP_WORDS[COMP_CWORD]} command=
  case ${COMP_WORDS[1]} in knapsep | branch | check) command=${COMP_WORDS[1]} ;; esac
  COMPREPLY=()
  if [[ $word == -* ]]; then
    local flags=$("$1" $command - --generate-bash-completion 2>/dev/null)
    [[ $word == --* ]] || flags=${flags//--/-}
    COMPREPLY=($(compgen -W "$flags" -- "$word"))
  elif ((COMP_CWORD == 1)); then
    COMPREPLY=($(compgen -W "$(SHELL=bash "$1" --generate-bash-completion 2>/dev/null)" -- "$word"))
  fi
}
complete -o default -F _extform extform
`
	zshCompletion = "autoload -U +X bashcompinit && bashcompinit\n" + bashCompletion
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:        "completion",
		Usage:       "print the completion script for bash, zsh or fish",
		UsageText:   "extform completion bash|zsh|fish",
		Description: "   source <(extform completion bash)\n   extform completion fish | source",
		Action: func(c *cli.Context) (err error) {
			script := map[string]string{"bash": bashCompletion, "zsh": zshCompletion}[c.Args().First()]
			if c.Args().First() == "fish" {
				if script, err = c.App.ToFishCompletion(); err != nil {
					return err
				}
			}
			if script == "" || c.NArg() != 1 {
				return usageError("want bash, zsh or fish")
			}
			_, err = fmt.Fprint(c.App.Writer, script)
			return err
		},
	}
}
