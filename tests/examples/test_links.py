"""Every relative link in the manual, and every page that a source file names, leads somewhere."""
import re
from collections import Counter
from urllib.parse import unquote

from programs import ROOT, UserTest, main

FENCED = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)", re.MULTILINE)
NAMED_PAGE = re.compile(r"\bdocs/[\w/.-]*\w(?:#[\w-]+)?")
SOURCE_FOLDERS = ("ext", "sql", "examples")


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them from the headings."""
    seen = Counter()
    for heading in re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE):
        text = re.sub(r"\]\([^)]*\)", "", heading).strip().lower()
        anchor = re.sub(r"[^\w -]", "", text).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def resolves(target, folder, page=None):
    path, _, anchor = unquote(target).partition("#")
    file = folder / path if path else page
    return file.exists() and (not anchor or file.suffix == ".md" and anchor in anchors(file))


def broken_links(root):
    for page in [root / "README.md", *sorted(root.glob("docs/**/*.md"))]:
        for inline, defined in LINK.findall(re.sub(r"`[^`]*`", "", prose(page))):
            target = inline or defined
            if not re.match(r"\w+:", target) and not resolves(target, page.parent, page):
                yield f"{page.relative_to(root)}: {target}"


def missing_pages(root):
    for folder in SOURCE_FOLDERS:
        for source in sorted(path for path in (root / folder).rglob("*") if path.is_file()):
            for target in NAMED_PAGE.findall(source.read_text(errors="replace")):
                if not resolves(target, root):
                    yield f"{source.relative_to(root)}: {target}"


class Links(UserTest):
    maxDiff = None

    def test_the_manuals_links_resolve(self):
        self.assertEqual(list(broken_links(ROOT)), [])

    def test_the_pages_that_sources_name_exist(self):
        self.assertEqual(list(missing_pages(ROOT)), [])

    def test_finds_what_is_broken_and_nothing_else(self):
        for name, text in {
            "README.md": "[a](docs/a.md#2-use-gx) [b](docs/a.md#comment) ![c](c.svg) `[d](d)`",
            "docs/a.md": "# Top\n## 2. Use `g(x)`\n## Top\n```sh\n# comment [e](e)\n```\n"
                         "[f](#top-1) [two\nlines](#top-2) [h](../ext/) [i](https://i)\n[j]: j.md",
            "ext/a.c": "/* See docs/a.md#top, docs/a.md#end and docs/b.md. */",
        }.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_text(text)
        self.assertEqual(list(broken_links(self.folder)), [
            "README.md: docs/a.md#comment", "README.md: c.svg", "docs/a.md: #top-2",
            "docs/a.md: j.md"])
        self.assertEqual(list(missing_pages(self.folder)),
                         ["ext/a.c: docs/a.md#end", "ext/a.c: docs/b.md"])


if __name__ == "__main__":
    main()
