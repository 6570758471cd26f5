import { Layout } from "../layout.ts";
import type { Global, Module } from "../model.ts";
import { errorAt, type Source } from "../source.ts";
import { PTR, type Type, UNKNOWN } from "../types.ts";
import { skipUninterpreted } from "./constants.ts";
import { entityEnd, nextEntity, type References } from "./entities.ts";
import { Scanner } from "./scanner.ts";
import { readType } from "./types.ts";

/** One function or initializer is read as one string, and V8's strings end near 512 MB. */
export const ENTITY_LIMIT: number = 256 * 2 ** 20;

const BYTE_ORDER_MARK = Buffer.from("\ufeff");
const [BANG, ZERO, NINE, CLOSING_BRACE] = Buffer.from("!09}");

/** Indexes a module's top-level entities. Function bodies and metadata stay in the buffer until they are asked for. */
export function readModule(source: Source): Module {
  const index = new Index(source);
  const { bytes } = source;
  if (!bytes.includes("\n") && bytes.includes("\r")) {
    throw errorAt(source, bytes.indexOf("\r"), "lines must end in LF or CR LF, and not in CR alone");
  }
  const references: References = { metadata: { number: -1, offset: 0 }, attributes: { number: -1, offset: 0 } };
  let at = nextEntity(source, bytes.subarray(0, 3).equals(BYTE_ORDER_MARK) ? 3 : 0);
  while (at < bytes.length) {
    const end = entityEnd(source, at, references);
    if (end - at > ENTITY_LIMIT) throw errorAt(source, at, `a definition exceeds ${ENTITY_LIMIT / 2 ** 20} MB`);
    if (bytes[at] === BANG) index.addMetadata(at, end);
    else index.add(at, end);
    at = nextEntity(source, end);
  }
  const module = index.finish();
  const { metadata, attributes } = references;
  const missing = (what: string): string => `${what} is never defined; is the file truncated?`;
  if (attributes.number >= 0 && !module.attributeGroups.has(attributes.number)) {
    throw errorAt(source, attributes.offset, missing(`attribute group #${attributes.number}`));
  }
  if (metadata.number >= 0 && module.metadata.starts[metadata.number] === undefined) {
    throw errorAt(source, metadata.offset, missing(`metadata !${metadata.number}`));
  }
  return module;
}

class Index {
  private readonly settings = new Map<string, string>();
  private readonly globals = new Map<string, Global>();
  private readonly namedTypes = new Map<string, Type>();
  private readonly attributeGroups = new Map<number, string>();
  private readonly metadata = { starts: [] as number[], ends: [] as number[] };
  /** Text to search for the names of globals, once all are known. */
  private readonly initializers: [Global, Scanner][] = [];

  constructor(private readonly source: Source) {}

  addMetadata(start: number, end: number): void {
    const { bytes } = this.source;
    let number = 0;
    let at = start + 1;
    for (; bytes[at] >= ZERO && bytes[at] <= NINE; at++) number = number * 10 + bytes[at] - ZERO;
    if (end === bytes.length && !/[)}]\s*$/.test(bytes.toString("latin1", start, end))) {
      throw errorAt(this.source, end, "the file ends inside a metadata definition");
    }
    if (at === start + 1) return;
    this.metadata.starts[number] = start;
    this.metadata.ends[number] = end;
  }

  add(start: number, end: number): void {
    const { bytes } = this.source;
    const isDefinition = bytes.toString("latin1", start, start + 6) === "define";
    const firstLineEnd = isDefinition ? bytes.indexOf("\n", start) : -1;
    const scanner = new Scanner(this.source, start, firstLineEnd < 0 ? end : Math.min(firstLineEnd, end));
    const sigil = scanner.peek();
    if (sigil === "@") this.addVariable(scanner, start, end);
    else if (sigil === "%") this.addType(scanner);
    else if (sigil === "$" || sigil === "^") this.addIgnored(scanner);
    else this.addKeyword(scanner, start, end);
  }

  private addKeyword(scanner: Scanner, start: number, end: number): void {
    const keyword = scanner.peekWord();
    if (keyword === "define" || keyword === "declare") {
      this.addFunction(scanner, start, end);
    } else if (scanner.acceptWord("attributes")) {
      scanner.expect("#");
      const number = Number(scanner.natural());
      scanner.expect("=");
      scanner.expect("{");
      this.attributeGroups.set(number, scanner.text.slice(scanner.at, scanner.text.lastIndexOf("}")));
    } else if (scanner.acceptWord("target") || keyword === "source_filename") {
      const key = scanner.word();
      scanner.expect("=");
      if (scanner.peek() !== '"') scanner.expected("a string");
      this.settings.set(key, scanner.name(0).slice(1, -1));
    } else if (keyword === "module") {
      this.settings.set("module", "asm");
    } else if (keyword !== "uselistorder" && keyword !== "uselistorder_bb") {
      scanner.expected("a top-level entity of LLVM IR");
    }
  }

  private addIgnored(scanner: Scanner): void {
    scanner.name(1);
    scanner.expect("=");
    if (scanner.word() === "comdat" && scanner.word() === "") scanner.expected("a comdat kind");
  }

  private addType(scanner: Scanner): void {
    const name = scanner.name(1);
    scanner.expect("=");
    scanner.expectWord("type");
    if (scanner.atLineEnd()) scanner.expected("a type");
    let body: Type | undefined;
    const readBody = (): Type => {
      body ??= readType(scanner, this.namedTypes);
      return body.kind === "named" ? UNKNOWN : body;
    };
    this.namedTypes.set(name, { kind: "named", text: `%${name}`, body: readBody });
  }

  private addVariable(scanner: Scanner, start: number, end: number): void {
    const name = scanner.name(1);
    scanner.expect("=");
    const qualifiers = new Set<string>();
    while (!["global", "constant", "alias", "ifunc"].some((word) => qualifiers.has(word))) {
      if (scanner.atLineEnd()) scanner.expected('"global", "constant" or "alias"');
      qualifiers.add(scanner.peekWord());
      scanner.skipToken();
    }
    if (scanner.atLineEnd()) scanner.expected("a type");
    const role = qualifiers.has("global") || qualifiers.has("constant") ? "variable" : "alias";
    const defined = !qualifiers.has("external") && !qualifiers.has("extern_weak");
    this.addGlobal(scanner, { name, role, qualifiers, defined, start, end });
  }

  private addFunction(scanner: Scanner, start: number, end: number): void {
    const defined = scanner.word() === "define";
    const qualifiers = new Set<string>();
    while (scanner.peek() !== "@") {
      if (scanner.atLineEnd()) scanner.expected("a function name");
      qualifiers.add(scanner.peekWord());
      scanner.skipToken();
    }
    const name = scanner.name(1);
    if (scanner.peek() !== "(") scanner.expected('"("');
    if (defined && this.source.bytes.lastIndexOf(CLOSING_BRACE, end) < start + scanner.at) {
      scanner.fail("expected a function body", scanner.text.length);
    }
    this.addGlobal(scanner, { name, role: "function", qualifiers, defined, start, end });
  }

  private addGlobal(scanner: Scanner, fields: Omit<Global, "kind" | "text" | "type" | "mentionedBy">): void {
    if (this.globals.has(fields.name)) scanner.fail(`@${fields.name} is defined twice`, 0);
    const global: Global = { kind: "global", text: `@${fields.name}`, type: PTR, mentionedBy: [], ...fields };
    this.globals.set(global.name, global);
    if (scanner.text.includes("@", scanner.at)) this.initializers.push([global, scanner]);
  }

  finish(): Module {
    const { source, globals, namedTypes, attributeGroups, metadata, settings } = this;
    const definitions = [...globals.values()].filter(({ role, defined }) => role === "function" && defined);
    const module: Module = {
      source,
      sourceFilename: settings.get("source_filename") ?? source.name,
      triple: settings.get("triple") ?? "",
      layout: new Layout(settings.get("datalayout") ?? ""),
      typedPointers: usesTypedPointers(source, globals),
      globals,
      definitions,
      namedTypes,
      attributeGroups,
      metadata,
      hasModuleAssembly: settings.has("module"),
    };
    for (const [owner, scanner] of this.initializers) {
      while (!scanner.atLineEnd()) skipUninterpreted({ scanner, module, owner });
    }
    return module;
  }
}

/** ASan gives every module that it instruments a constructor, and the list of constructors holds pointers. */
function usesTypedPointers({ bytes }: Source, globals: ReadonlyMap<string, Global>): boolean {
  const constructors = globals.get("llvm.global_ctors");
  const { start, end } = constructors ?? { start: 0, end: bytes.length };
  return bytes.subarray(start, end).includes(constructors ? "()*" : " i8*");
}
