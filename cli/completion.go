package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

func init() {
	register(command{
		name:        "completion",
		summary:     "print the completion script for bash, zsh or fish",
		usage:       "extform completion bash|zsh|fish",
		description: "   source <(extform completion bash)\n   extform completion fish | source",
		parse:       parseCompletion,
	})
}

type completionOptions struct {
	shell string
	app   *cli.App
}

func parseCompletion(line *commandLine) job {
	shell := strings.Join(line.operands, " ")
	if !slices.Contains([]string{"bash", "zsh", "fish"}, shell) {
		line.fail("want bash, zsh or fish")
	}
	return completionOptions{shell, line.App}
}

func (o completionOptions) run(p process) (err error) {
	script := bashScript()
	switch o.shell {
	case "zsh":
		script = "autoload -U +X bashcompinit && bashcompinit\n" + script
	case "fish":
		script, err = o.app.ToFishCompletion()
		if err != nil {
			return err
		}
		script += forChoices("complete -c extform -o %[1]s -l %[1]s -x -a '%[2]s'\n")
	}
	return printResult(p, script)
}

// bashScript asks the program itself, through urfave/cli, for flags and commands,
// and leaves file names to the shell.
func bashScript() string {
	return `_extform() {
  local word=${COMP_WORDS[COMP_CWORD]} command= values=
  case ${COMP_WORDS[1]} in ` + strings.Join(commandNames(), " | ") + `) command=${COMP_WORDS[1]} ;; esac
  case ${COMP_WORDS[COMP_CWORD - 1]} in
` + forChoices("    -%[1]s | --%[1]s) values='%[2]s' ;;\n") + `  esac
  COMPREPLY=()
  if [[ -n $values ]]; then
    COMPREPLY=($(compgen -W "$values" -- "$word"))
  elif [[ $word == -* ]]; then
    local flags=$("$1" $command - --generate-bash-completion 2>/dev/null)
    [[ $word == --* ]] || flags=${flags//--/-}
    COMPREPLY=($(compgen -W "$flags" -- "$word"))
  elif ((COMP_CWORD == 1)); then
    COMPREPLY=($(compgen -W "$(SHELL=bash "$1" --generate-bash-completion 2>/dev/null)" -- "$word"))
  fi
}
complete -o default -F _extform extform
`
}

// forChoices fills in format with the name and the options of each flag that is a choice.
func forChoices(format string) string {
	lines := map[string]bool{}
	for _, c := range commands {
		for _, f := range c.flags {
			if choice, ok := f.(interface{ options() []string }); ok {
				lines[fmt.Sprintf(format, f.Names()[0], strings.Join(choice.options(), " "))] = true
			}
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(lines)), "")
}
