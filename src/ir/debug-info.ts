/** Reads debug metadata, a node at a time and only on request. Nothing but reports depends on it. */
import { posix } from "node:path";
import { type Func, type Instruction, locationOf, type Module, type Value } from "./model.ts";

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly function: string;
}

/** Undoes the `\XX` escapes of an IR string or quoted name. Bytes that are not UTF-8 are taken for Latin-1. */
export function unquote(text: string): string {
  const latin1 = text
    .replace(/^"|"$/g, "")
    .replace(/\\(\\|[0-9A-Fa-f]{2})/g, (_, code: string) =>
      code === "\\" ? code : String.fromCharCode(Number.parseInt(code, 16)),
    );
  const utf8 = Buffer.from(latin1, "latin1").toString("utf8");
  return utf8.includes("\ufffd") ? latin1 : utf8;
}

const SCOPE_LIMIT = 1000;

export class DebugInfo {
  private readonly scopes = new Map<string, Pick<SourcePosition, "file" | "function">>();

  constructor(private readonly module: Module) {}

  private field(node: string | undefined, name: string): string | undefined {
    const { source, metadata } = this.module;
    const number = Number(node?.slice(1));
    if (metadata.starts[number] === undefined) return undefined;
    const text = source.bytes.toString("latin1", metadata.starts[number], metadata.ends[number]);
    for (const [, key, value] of text.matchAll(/(\w+): ("[^"]*"|[^,)]*)/g)) if (key === name) return value;
    return undefined;
  }

  positionOf(instruction: Instruction): SourcePosition | undefined {
    const node = /!\d+/.exec(locationOf(instruction))?.[0];
    const scope = this.field(node, "scope");
    const line = Number(this.field(node, "line") ?? 0);
    if (!scope || line === 0) return undefined;
    return { ...this.describeScope(scope), line, column: Number(this.field(node, "column") ?? 0) };
  }

  private describeScope(scope: string): Pick<SourcePosition, "file" | "function"> {
    let described = this.scopes.get(scope);
    if (!described) {
      const fileNode = this.field(scope, "file");
      const [directory, filename] = ["directory", "filename"].map((key) => unquote(this.field(fileNode, key) ?? ""));
      let owner: string | undefined = scope;
      for (let depth = 0; owner && depth < SCOPE_LIMIT && !this.field(owner, "name"); depth++)
        owner = this.field(owner, "scope");
      const file = posix.isAbsolute(filename) ? posix.normalize(filename) : posix.join(directory, filename);
      described = { file, function: unquote(this.field(owner, "name") ?? "") };
      this.scopes.set(scope, described);
    }
    return described;
  }

  /** The source variable that each value holds, or that each alloca stores. The first to be named wins. */
  variablesOf(func: Func): Map<Value, string> {
    const names = new Map<Value, string>();
    for (const { instructions } of func.blocks) {
      for (const { op, operands, pieces } of instructions) {
        if (op !== "debug" || operands.length !== 1 || names.has(operands[0])) continue;
        const name = this.field(
          /^, (?:metadata )?(!\d+), (?:metadata )?!DIExpression\(\)/.exec(pieces[1])?.[1],
          "name",
        );
        if (name) names.set(operands[0], unquote(name));
      }
    }
    return names;
  }
}
