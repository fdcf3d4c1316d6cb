import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { buildProject } from "../../index.ts";
import { readArchive, writeArchive } from "../../project/generate/c/archive.ts";
import { findWasiLibc } from "../../project/generate/c/wasi-libc.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { akira } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { installed } from "../support/needs.ts";
import { folderOf, hasClang, logsOf, mainOf, projectOf } from "./projects.ts";

const libc = hasClang && (await installed("wasi-libc", () => findWasiLibc({})));

const HEADERS = "assert ctype errno inttypes locale math stdlib string time"
  .split(" ")
  .map((name) => `#include <${name}.h>\n`)
  .join("");

const appOf = (body, before = "", settings = {}, file = "main.c") =>
  projectOf(settings, { [file]: mainOf(body, HEADERS + before) });

const importsOf = ({ wasm }) => decodeModule(wasm).imports.map(({ name }) => name);

const withoutLibc = () => ({ environment: { ...process.env, WASI_SYSROOT: folderOf({}) } });

const ASCENDING = `static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }`;

/** The strings lie in blocks of their exact size, where a read past the end is the sanitizer's to find. */
const TOUR = `
  volatile double humidity = 0.45;
  double gamma = log(humidity) + 17.62 * 21 / (243.12 + 21);
  printf("dew point %d\\n", (int)lround(243.12 * gamma / (17.62 - gamma) * 100));
  int list[] = {3, 1, 2};
  qsort(list, 3, sizeof *list, ascending);
  printf("sorted %d %d %d\\n", list[0], list[1], list[2]);
  char *line = strdup("t=21.5 n=9000000000");
  float t; int64_t n;
  int found = sscanf(line, "t=%f n=%" SCNd64, &t, &n);
  printf("scanned %d %d %" PRId64 "\\n", found, (int)(t * 10), n);
  char *text = (char *)calloc(6, 1), *tail = strdup(",b,c");
  strcat(strcpy(text, "a"), tail);
  char *copy = strndup(text, SIZE_MAX);
  stpcpy(copy, text);
  for (char *word = strtok(text, ","); word; word = strtok(NULL, ",")) printf("%s;", word);
  printf("%s %d\\n", strrchr(copy, ','), (int)(strtod("2.5e2", NULL) + strtol("1", NULL, 10)));
  errno = 0;
  strtoll("99999999999999999999", NULL, 10);
  printf("range %d\\n", errno == ERANGE);
  errno = 0;
  strtoll("1", NULL, 99);
  printf("invalid %d\\n", errno == EINVAL && EINVAL == 22);
  perror("strtoll");
  puts(strerror(-storage_open("none", STORAGE_O_READ)));
  srand(7); int first = rand(); srand(7);
  printf("random %d\\n", rand() == first && rand() != first && islower('a') && isalpha('a'));
  freelocale(duplocale(LC_GLOBAL_LOCALE));
  free(line); free(text); free(tail); free(copy);`;

const TOUR_LOGS = [
  "dew point 861",
  "sorted 1 2 3",
  "scanned 2 215 9000000000",
  "a;b;c;,c 251",
  "range 1",
  "invalid 1",
  "strtoll: Invalid argument",
  "No such file or directory",
  "random 1",
];

const tour = (file, settings = {}) =>
  appOf(TOUR, ASCENDING, { capabilities: ["storage.read"], ...settings }, file);

describe.skipIf(!libc)("C's library", () => {
  test("works with no setting, over the device's own functions, on release 1.5.8", async () => {
    const { app } = await buildProject(tour("main.c"));
    expect(app.warnings).toEqual([]);
    expect(await logsOf(app, { firmware: "1.5.8" })).toEqual(TOUR_LOGS);
    expect(importsOf(app)).toEqual(
      expect.arrayContaining(["printf", "malloc", "free", "strtol", "strlen", "isalpha"]),
    );
  });

  test("works in C++, and gives the sanitizer nothing to report", async () => {
    const device = await launched(tour("main.cpp"), { sanitize: true });
    await device.run();
    expect([device.logs, device.warnings]).toEqual([TOUR_LOGS, []]);
  });

  test.each([
    ["a write", 'char *to = malloc(5); stpcpy(to, "hello");'],
    ["a read", 'char to[16], *from = malloc(5); memcpy(from, "hello", 5); stpcpy(to, from);'],
  ])("the sanitizer finds %s past a block inside it", async (access, body) => {
    const device = await launched(appOf(body), { sanitize: true });
    await device.run();
    expect((await device.report()).apps[0].trap.cause).toContain(`${access} of 1 byte`);
  });

  test("coverage, which keeps unused code, lists only the app's files", async () => {
    const folder = projectOf(
      {},
      {
        "main.c": mainOf('int n; sscanf("7", "%d", &n); printf("%d\\n", (int)exp(n));', HEADERS),
        "app.akira.yaml": "app: .\nsteps:\n  - expect-log: '1096'\n",
      },
    );
    const { code, stdout, stderr } = await akira(["test", "--coverage", "lcov.info"], {
      cwd: folder,
    });
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout.match(/\S+\.[ch]\b/g)).toEqual(["main.c"]);
  });

  test("an app that needs none of it has the same bytes as without it", async () => {
    const source = mainOf(
      'char *text = malloc(4); assert(text); printf("%d %d\\n", isalpha(*text), abs(*text)); return strlen(text) + strlen(text) + !text;',
      ["assert", "ctype", "stdlib", "string"].map((name) => `#include <${name}.h>\n`).join(""),
    );
    const build = (options) => buildProject(projectOf({}, { "main.c": source }), options);
    expect((await build()).app.wasm).toEqual((await build(withoutLibc())).app.wasm);
  });

  test("an app's own function outranks the library's, even a static one", async () => {
    const files = {
      "main.c": mainOf(
        'printf("%d %d %d\\n", rand(2), root(), (int)strlen(""));',
        "#include <stdlib.h>\n#include <string.h>\nstatic int rand(int n) { return n; }\nint root(void);",
      ),
      "root.c": `#include <math.h>
        double cbrt(double x) { return 4; }
        unsigned long strlen(const char *text) { return 5; }
        int root(void) { return cbrt(0) + pow(3, 2); }`,
    };
    expect(await logsOf(projectOf({}, files))).toEqual(["2 13 5"]);
  });

  test.each([
    ["time(0); log(2);", /link:\ntime needs WASI's clock_time_get, which the device lacks$/],
    ['fopen("a", "r");', /link:\nfopen needs WASI's .*path_open/],
    ["atexit(0);", /undefined symbol: atexit/],
    ["aligned_alloc(8, 8);", /undefined symbol: aligned_alloc/],
  ])("%s is a link error that names the function", async (body, message) => {
    await expect(buildProject(appOf(body))).rejects.toThrow(message);
  });

  test("a call with the wrong types is a link error, and no trap", async () => {
    const folder = projectOf({}, { "main.c": mainOf("return log(2);", "int log(int);") });
    await expect(buildProject(folder)).rejects.toThrow(/calls log with other types/);
  });

  test("an archive is read back as it was written, and a damaged one is refused", () => {
    const members = readArchive(readFileSync(libc.archive)).slice(0, 5);
    const written = writeArchive(members);
    expect(readArchive(written)).toEqual(members);
    expect(() => readArchive(written.subarray(0, -9))).toThrow(/cut short/);
    expect(() => readArchive(Buffer.from("!<thin>\n"))).toThrow(/no archive/);
  });
});

test.skipIf(!hasClang).each([
  ["a header", mainOf("", "#include <math.h>")],
  ["a function", mainOf("return rand();", "int rand(void);")],
  ["a constant", mainOf("return RAND_MAX;", "#include <stdlib.h>")],
])("without wasi-libc, %s of it gets the remedy", async (_, source) => {
  const build = buildProject(projectOf({}, { "main.c": source }), withoutLibc());
  await expect(build).rejects.toMatchObject({
    remedy: expect.stringMatching(/needs wasi-libc\.\nWASI_SYSROOT/),
  });
});
