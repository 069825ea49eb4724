// Errors at run time start with the name of the function that the user called.

/** What `{{argument "k"}}` writes, until the function around it is known. */
export function argumentMark(name: string): string {
  return `"\0, argument ${name}"`;
}

/** For the text of exported functions or of a class. `shown` gives the name that one is exported under. */
export function withErrorNames(code: string, shown: (declared: string) => string): string {
  let exported = "";
  let owner = "";
  return code.replace(/^.+$/gm, (line) => {
    const declared = /^export (?:function|class) ([^\s(<]+)/.exec(line)?.[1];
    const method = /^ {2}(?:static )?(\w+)\(.*\{$/.exec(line)?.[1];
    if (declared) owner = exported = shown(declared);
    if (method) owner = `${exported}.${method}`;
    return line.replace(/(?<=Error\(["`])(?!\$)|\0/g, (mark) => (mark ? owner : `${owner}: `));
  });
}
