/** C sources that grow in one way each. `size` is roughly the number of accesses. */

const repeat = (count: number, piece: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => piece(at)).join("\n");

const one = (body: string): string => `void use(void *);
long table[64];
long f(long *p, long *q, long n) {
long sum = 0;
${body}
return sum;
}`;

export const SHAPES: Readonly<Record<string, (size: number) => string>> = {
  functions: (size) =>
    repeat(
      size / 4,
      (at) => `__attribute__((noinline)) long f${at}(long *p, long n) {
long sum = p[0] * p[1];
for (long i = 0; i < n; i++) sum = sum * ${at + 3} ^ p[i];
return sum + ${at > 0 ? `f${at - 1}(p + 1, n)` : "0"} + p[0];
}`,
    ),
  block: (size) => one(repeat(size / 2, (at) => `q[${at}] = sum = sum * 3 ^ p[${at}];`)),
  "same-address": (size) => one(repeat(size / 2, (at) => `*q = sum = sum * ${at + 3} ^ *p;`)),
  switch: (size) =>
    one(`for (long i = 0; i < n; i++) switch (p[i]) {
${repeat(size / 2, (at) => `case ${at}: sum = sum * ${at + 3} ^ q[${at % 7}]; table[sum & 63] += ${at}; break;`)}
}`),
  loops: (size) => one(repeat(size / 4, (at) => `for (long i = 0; i < n; i++) sum = sum * ${at + 3} ^ p[i + ${at}];`)),
  // The braces are left out, since clang limits their depth.
  nest: (size) =>
    one(`${repeat(size / 20, (at) => `for (long i${at} = 0; i${at} < n; sum ^= p[i${at}++])`)} q[0] += sum;`),
  scopes: (size) =>
    one(repeat(size / 4, (at) => `{ long v[4]; use(v); if (n > ${at}) sum += v[n & 3]; else v[sum & 3] = p[${at}]; }`)),
  returns: (size) => one(repeat(size / 2, (at) => `if (p[${at}] == n + ${at}) return table[(n + ${at}) & 63];`)),
  bounds: (size) => one(repeat(size / 2, (at) => `if (n == ${at * at}) return p[${at}]; use(p); sum += table[n];`)),
};
