// Messages that mention options. The command spells an option as a flag, and the library by its
// name, so a message keeps its mentions apart from its text until it is shown.

/** An option of the library, or a flag of the command, in camel case. */
export type OptionName = string;

/** Text, the mention of an option, or several of those in a row. */
export type Message = string | { readonly option: OptionName } | readonly Message[];

/** How a reader knows an option. */
export type Spelling = (name: OptionName) => string;

export function option(name: OptionName): Message {
  return { option: name };
}

/** A template in whose own text `{timeUnit}` mentions an option. Its values may be messages themselves. */
export function message(texts: TemplateStringsArray, ...values: (Message | number)[]): Message {
  const parts = values.map((value) => typeof value === "number" ? String(value) : value);
  const withMentions = (text: string) =>
    text.split(/\{(\w+)\}/).map((part, at) => at % 2 ? option(part) : part);
  return texts.map((text, at) => [withMentions(text), parts[at] ?? ""]);
}

export function renderMessage(words: Message, spelling: Spelling): string {
  if (typeof words === "string") return words;
  if ("option" in words) return spelling(words.option);
  return words.map((part) => renderMessage(part, spelling)).join("");
}

export function mentions(words: Message, name: OptionName): boolean {
  if (typeof words === "string") return false;
  if ("option" in words) return words.option === name;
  return words.some((part) => mentions(part, name));
}

/** The command's spelling: `--time-unit`. */
export function asFlag(name: OptionName): string {
  return `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}

/** The library's spelling: `timeUnit`, in backticks. */
export function asProperty(name: OptionName): string {
  return name === "noRelease" ? "`release: false`" : `\`${name}\``;
}
