/** Reads debug metadata, a node at a time and only on request. Nothing but reports depends on it. */
import { posix } from "node:path";
import { type Func, type Instruction, locationOf, type Module, type Value } from "./model.ts";

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly function: string;
}

export interface SourceVariable {
  readonly name: string;
  /** Its type's metadata node. */
  readonly type: string | undefined;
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

const NESTING_LIMIT = 1000;

export class DebugInfo {
  private readonly scopes = new Map<string, Pick<SourcePosition, "file" | "function">>();

  constructor(private readonly module: Module) {}

  private textOf(node: string | undefined): string {
    const { source, metadata } = this.module;
    const number = Number(node?.slice(1));
    const start: number | undefined = metadata.starts[number];
    return start === undefined ? "" : source.bytes.toString("latin1", start, metadata.ends[number]);
  }

  private field(node: string | undefined, name: string): string | undefined {
    const text = this.textOf(node);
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
      for (let depth = 0; owner && depth < NESTING_LIMIT && !this.field(owner, "name"); depth++)
        owner = this.field(owner, "scope");
      const file = posix.isAbsolute(filename) ? posix.normalize(filename) : posix.join(directory, filename);
      described = { file, function: unquote(this.field(owner, "name") ?? "") };
      this.scopes.set(scope, described);
    }
    return described;
  }

  /** The source variable that each value holds, or that each alloca stores. The first to be named wins. */
  variablesOf(func: Func): Map<Value, SourceVariable> {
    const variables = new Map<Value, SourceVariable>();
    for (const { instructions } of func.blocks) {
      for (const { op, operands, pieces } of instructions) {
        if (op !== "debug" || operands.length !== 1 || variables.has(operands[0])) continue;
        const node = /^, (?:metadata )?(!\d+), (?:metadata )?!DIExpression\(\)/.exec(pieces[1])?.[1];
        const name = this.field(node, "name");
        if (name) variables.set(operands[0], { name: unquote(name), type: this.field(node, "type") });
      }
    }
    return variables;
  }

  /** The member, such as `head.length`, that starts this many bytes into the struct that a variable points to. */
  memberAt({ type }: SourceVariable, offset: bigint): string | undefined {
    const pointer = this.unqualified(type);
    if (!/pointer|reference/.test(this.field(pointer, "tag") ?? "")) return undefined;
    const path: string[] = [];
    let bits = offset * 8n;
    for (let holder = this.unqualified(this.field(pointer, "baseType")); path.length < NESTING_LIMIT; ) {
      const startOf = (member: string): bigint => BigInt(/^\d+$/.exec(this.field(member, "offset") ?? "")?.[0] ?? 0);
      const isData = (member: string): boolean =>
        this.field(member, "tag") === "DW_TAG_member" && !!this.field(member, "size");
      const members = this.textOf(this.field(holder, "elements")).match(/!\d+(?=[,}])/g) ?? [];
      const member = members.findLast((it) => isData(it) && startOf(it) <= bits);
      if (!member) break;
      path.push(unquote(this.field(member, "name") ?? ""));
      bits -= startOf(member);
      holder = this.unqualified(this.field(member, "baseType"));
    }
    return bits === 0n ? path.filter(Boolean).join(".") || undefined : undefined;
  }

  private unqualified(start: string | undefined): string | undefined {
    const isAlias = (node: string | undefined): boolean =>
      /typedef|const|volatile|restrict/.test(this.field(node, "tag") ?? "");
    let type = start;
    for (let depth = 0; depth < NESTING_LIMIT && isAlias(type); depth++) type = this.field(type, "baseType");
    return type;
  }
}
