/** What the functions of LLVM, ASan's runtime and the C and C++ libraries do to shadow memory. */
import { calleeOf, type Global, type Instruction, type Module, type Value } from "../ir/model.ts";

const anyOf = (...alternatives: string[]): RegExp => new RegExp(`^(?:${alternatives.join(" ").replaceAll(" ", "|")})$`);

/** Arithmetic, markers and plain memory accesses. Not those that trap, wait, call out, or move the stack pointer. */
const HARMLESS_INTRINSIC = new RegExp(
  `^llvm\\.(?:${[
    "abs assume bitreverse bswap ctlz ctpop cttz expect fsh[lr] [su](?:min|max|cmp) [su](?:add|sub|mul|shl)",
    "ceil copysign a?(?:sin|cos|tan)h? atan2 sincos exp(?:2|10)? fabs floor fma fmuladd frexp ldexp modf l{0,2}rint l{0,2}round",
    "log(?:2|10)? (?:min|max)(?:num|imum|imumnum) nearbyint powi? roundeven sqrt trunc canonicalize fpto[su]i is",
    "lifetime invariant launder strip objectsize prefetch ptrmask threadlocal experimental\\.noalias donothing fake",
    "vector masked memcpy memmove memset va_start va_end va_copy load\\.relative returnaddress frameaddress stacksave",
    "eh\\.typeid x86\\.(?:sse\\d*\\.(?!pause|[lms]fence|clflush)\\w+|ssse3|avx\\w*|bmi|fma|aesni|pclmulqdq|sha\\w+|addcarry|subborrow)",
    "aarch64\\.(?:neon|crc32\\w*|crypto)",
  ]
    .join(" ")
    .replaceAll(" ", "|")})(?:\\.|$)`,
);

/** Input and output are missing on purpose: they lock, block and call back, and so may synchronize with a thread. */
const HARMLESS_LIBRARY_FUNCTION = anyOf(
  "mem(?:cpy|move|set|cmp|chr|rchr|mem|pcpy) bcmp bzero __mem(?:cpy|move|set)_chk",
  "str(?:len|nlen|cmp|ncmp|casecmp|ncasecmp|chr|rchr|chrnul|str|spn|cspn|pbrk|cpy|ncpy|cat|ncat) stpn?cpy",
  "wcs(?:len|cmp|ncmp|chr) wmem(?:cpy|move|set|cmp|chr) (?:__isoc23_)?strto(?:u?ll?|[iu]max) ato(?:i|ll?)",
  "to(?:lower|upper) is(?:alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit)",
  "__ctype_(?:b|tolower|toupper)_loc __errno_location __error l{0,2}abs l{0,2}div (?:hton|ntoh)[ls]",
  "(?:a?(?:sin|cos|tan)h?|atan2|sincos|exp(?:2|10|m1)?|log(?:2|10|1p|b)?|pow|sqrt|cbrt|hypot|erfc?|tgamma)[fl]?",
  "(?:ceil|floor|trunc|l{0,2}round|l{0,2}rint|nearbyint|fmod|remainder|modf|frexp|ldexp|scalbn|nextafter)[fl]?",
  "(?:fabs|fmin|fmax|fdim|fma|copysign)[fl]? __(?:mul|div)[sdx]c3",
  "_ZSt18_Rb_tree_(?:in|de)crementPK?St18_Rb_tree_node_base _ZSt11_Hash_bytesPKvmm __dynamic_cast",
  "_ZSt2[89]_Rb_tree_(?:insert_and_rebalance|rebalance_for_erase)\\w+ _ZNSt8__detail15_List_node_base\\w+",
);

const HARMLESS_SANITIZER_FUNCTION = anyOf(
  "__asan_(?:memcpy|memmove|memset|handle_no_return|set_shadow_00|load_cxx_array_cookie)",
  "__asan_(?:report_)?(?:exp_)?(?:load|store)\\w+ __sanitizer_ptr_(?:cmp|sub)",
  "__ubsan_handle_\\w+ __sanitizer_cov_trace_\\w+ __sanitizer_cov_(?:load|store)\\d+",
);

/** For each allocator, the arguments whose product is the size. */
const ALLOCATORS: readonly (readonly [RegExp, readonly number[]])[] = [
  [anyOf("malloc valloc _Zn[wa]m(?:St11align_val_t)?(?:RKSt9nothrow_t)?"), [0]],
  [anyOf("calloc"), [0, 1]],
  [anyOf("realloc aligned_alloc memalign"), [1]],
  [anyOf("reallocarray"), [1, 2]],
];

/** What a function that this module does not define is known to do. */
export interface Behaviour {
  /** It leaves addressable whatever was addressable, and does not synchronize with another thread. */
  readonly harmless: boolean;
  /** For an allocator: the arguments whose product is the size of its result. */
  readonly sizeArguments?: readonly number[];
  /** For an allocator: it throws or stops the program rather than return null. */
  readonly neverNull?: boolean;
}

const behaviours = new WeakMap<Global, Behaviour>();

export function behaviourOf(callee: Global): Behaviour {
  const behaviour = behaviours.get(callee) ?? describe(callee);
  behaviours.set(callee, behaviour);
  return behaviour;
}

function describe({ name, defined }: Global): Behaviour {
  if (defined) return { harmless: false };
  const sizeArguments = ALLOCATORS.find(([pattern]) => pattern.test(name))?.[1];
  if (sizeArguments) {
    const neverNull = name.startsWith("_Zn") && !name.endsWith("nothrow_t");
    return { harmless: !name.startsWith("realloc"), sizeArguments, neverNull };
  }
  const tables = [HARMLESS_INTRINSIC, HARMLESS_LIBRARY_FUNCTION, HARMLESS_SANITIZER_FUNCTION];
  return { harmless: tables.some((table) => table.test(name)) };
}

/** The values whose product is the size of the block that a call allocates. */
export function allocatedSize(call: Instruction): Value[] | undefined {
  const callee = calleeOf(call);
  const factors = callee && behaviourOf(callee).sizeArguments?.map((place) => call.operands[place + 1]);
  return call.type.kind === "pointer" && factors?.every((factor) => factor?.type.text === "i64") ? factors : undefined;
}

const DEALLOCATOR = anyOf("free realloc reallocarray _Zd[la]Pvm?(?:St11align_val_t)?(?:RKSt9nothrow_t)?");

/** The pointer whose block a call of one of the libraries' deallocators frees. It harms no other block. */
export function freedPointer(call: Instruction): Value | undefined {
  const callee = calleeOf(call);
  const pointer = callee && !callee.defined && DEALLOCATOR.test(callee.name) ? call.operands[1] : undefined;
  return pointer?.type.kind === "pointer" ? pointer : undefined;
}

const POISONING_API = anyOf(
  "__asan_(?:un)?poison_memory_region __asan_poison_intra_object_redzone __sanitizer_annotate_\\w+",
  "__sanitizer_copy_contiguous_container_annotations",
);

export function namesPoisoningApi({ globals }: Module): boolean {
  return [...globals.keys()].some((name) => name.startsWith("__") && POISONING_API.test(name));
}

const RETURNS_TWICE = anyOf("_{0,2}(?:sig)?setjmp vfork getcontext savectx llvm\\.eh\\.sjlj\\.setjmp");

/** After a second return, registers and stack slots may hold other values than the SSA form says. */
export function mayReturnTwice(call: Instruction, { attributeGroups }: Module): boolean {
  const trailer = call.pieces[call.operands.length];
  const group = attributeGroups.get(Number(/#(\d+)/.exec(trailer)?.[1]));
  return `${trailer} ${group}`.includes("returns_twice") || RETURNS_TWICE.test(calleeOf(call)?.name ?? "");
}

const ENTRY_POINT = anyOf("main LLVMFuzzer\\w+ __\\w+ _Z(?:n[wa]|d[la])\\w+ free posix_memalign");

/** Whether the C library, a sanitizer or the back end may call a function of this name where the IR shows no call. */
export function isEntryPoint({ name }: Global): boolean {
  return ENTRY_POINT.test(name) || HARMLESS_LIBRARY_FUNCTION.test(name) || ALLOCATORS.some(([it]) => it.test(name));
}
