// Writes the scripts with which bash, zsh and fish complete a command line.

import { BadOption } from "../base/errors/bad_option.ts";
import { type CommandName, type Flag, flagsOf, SHELLS } from "./flags.ts";

const WORDS = ["capacity", "verify", "advise"] as const;
const FIRST_WORDS = [...WORDS, "help", "completions"].join(" ");
/** The default command comes last, since it matches any first word. */
const NAMES: CommandName[] = [...WORDS, "schedule"];

/** Throws `BadOption`. */
export function completions(shell: string | undefined): string {
  if (shell === "bash") return bash();
  if (shell === "zsh") return zsh();
  if (shell === "fish") return fish();
  throw new BadOption(`completions needs a shell: ${SHELLS.join(", ")}`);
}

function bash(): string {
  const cases = NAMES.flatMap((command) => {
    const word = command === "schedule" ? "*" : command;
    const flags = flagsOf(command);
    return [
      ...flags.filter(({ choices }) => choices)
        .map(({ name, choices }) => `${word}:--${name}:*) words='${choices!.join(" ")}' ;;`),
      `${word}:*:-*) words='${flags.map(({ name }) => `--${name}`).join(" ")}' ;;`,
    ];
  });
  return `_punctual() {
  local words=
  case \${COMP_WORDS[1]}:$3:$2 in
    completions:completions:*) words='${SHELLS.join(" ")}' ;;
    ${cases.join("\n    ")}
    *) ((COMP_CWORD > 1)) || words='${FIRST_WORDS}' ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}
complete -o default -F _punctual punctual
`;
}

function zsh(): string {
  const spec = ({ name, value, help, choices, repeats }: Flag) => {
    const action = choices ? `(${choices.join(" ")})` : value === "FILE" ? "_files" : " ";
    const text = help.replace(/[[\]:]/g, "\\$&").replaceAll("'", "'\\''");
    return `'${repeats ? "*" : ""}--${name}[${text}]${value ? `:${value}:${action}` : ""}'`;
  };
  const cases = NAMES.map((command) => {
    const specs = [...flagsOf(command).map(spec), "'*:file:_files'"].join(" \\\n      ");
    return `${command === "schedule" ? "*" : command}) _arguments ${specs} ;;`;
  });
  return `#compdef punctual
_punctual() {
  ((CURRENT > 2)) || compadd ${FIRST_WORDS}
  case $words[2] in
    completions) compadd ${SHELLS.join(" ")} ;;
    ${cases.join("\n    ")}
  esac
}
if [[ $funcstack[1] == _punctual ]]; then _punctual; else compdef _punctual punctual; fi
`;
}

function fish(): string {
  const lines = NAMES.flatMap((command) =>
    flagsOf(command).map(({ name, short, value, help, choices }) => {
      const when = command === "schedule"
        ? `not __fish_seen_subcommand_from ${WORDS.join(" ")}`
        : `__fish_seen_subcommand_from ${command}`;
      const takes = value === "FILE" ? " -r" : value ? ` -x -a '${choices?.join(" ") ?? ""}'` : "";
      return `-n '${when}' -l ${name}${short ? ` -s ${short}` : ""}${takes} -d '${
        help.replaceAll("'", "\\'")
      }'`;
    })
  );
  return [
    `-n __fish_use_subcommand -a '${FIRST_WORDS}'`,
    `-n '__fish_seen_subcommand_from completions' -x -a '${SHELLS.join(" ")}'`,
    ...lines,
  ].map((line) => `complete -c punctual ${line}\n`).join("");
}
