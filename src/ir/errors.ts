/** Input that is not a module we can read. The message has the form `file:line:column: cause`. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly file: string,
    readonly line: number,
    readonly column: number,
    readonly reason: string,
  ) {
    super(`${file}:${line}:${column}: ${reason}`);
  }
}
