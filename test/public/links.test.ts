/** The manual's links, and the names of pages and source files in it and in the code, lead somewhere. */
import { existsSync, globSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const MANUAL = globSync('docs/*.md');
const PAGES = ['README.md', ...MANUAL];

const matchesIn = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** A page without its blocks of code, where `#` starts a comment and no heading. */
const proseOf = (page) => readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** The anchor that GitHub gives to a heading. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');

const ANCHORS = new Map(PAGES.map((page) => [page, matchesIn(proseOf(page), /^#+ (.+)$/gm).map(anchorOf)]));

/** A page's links within the project, each as a path from its root with any anchor. */
function linksOf(page) {
  return matchesIn(proseOf(page), /\]\(([^)\s]+)\)/g)
    .filter((link) => !/^https?:/.test(link))
    .map((link) => (link.startsWith('#') ? page + link : posix.join(posix.dirname(page), link)));
}

function isBroken(link) {
  const [path, anchor] = link.split('#');
  return anchor === undefined ? !existsSync(path) : !ANCHORS.get(path)?.includes(anchor);
}

test('every link leads to a file, and to a heading that it has', () => {
  expect(PAGES.flatMap(linksOf).length).toBeGreaterThan(PAGES.length);
  const broken = PAGES.flatMap((page) =>
    linksOf(page)
      .filter(isBroken)
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  const linked = linksOf('README.md');
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});

test('every source file that the manual names exists', () => {
  const named = PAGES.flatMap((page) =>
    matchesIn(proseOf(page), /`((?:lib|functions|infra|scripts|test|examples)\/[\w./-]+)`/g),
  );
  expect(named).not.toEqual([]);
  expect(named.filter(isBroken)).toEqual([]);
});

test('every page that the code names exists', () => {
  const files = globSync('{lib,functions,infra,scripts,test,examples}/**/*.{ts,mjs,yaml}');
  const named = files.flatMap((file) => matchesIn(readFileSync(file, 'utf8'), /\b(docs\/[\w-]+\.md(?:#[\w-]+)?)/g));
  expect(named).not.toEqual([]);
  expect(named.filter(isBroken)).toEqual([]);
});
