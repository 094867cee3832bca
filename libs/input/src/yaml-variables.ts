// `${NAME}` is not valid YAML inside `{...}` or `[...]`, nor is `\${NAME}` in double quotes. Pegasus allows both, so they
// are parsed in a disguise of private-use characters.

export function maskVariables(yaml: string): string {
  return yaml.replace(/(?<!\\)((?:\\\\)*)(\\?)\$\{([\w.-]{1,201})\}/g, (_, backslashes, escaped, name) => {
    return `${backslashes}${escaped ? "\uE002" : "\uE000"}${name}\uE001`;
  });
}

/** For any part of the masked text, parsed or not. */
export function unmaskVariables(text: string): string {
  return text.replace(
    /([\uE000\uE002])([\w.-]+)\uE001/g,
    (_, mark, name) => `${mark === "\uE002" ? "\\" : ""}\${${name}}`,
  );
}
