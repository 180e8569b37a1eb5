"""Which chapters a course has, in what order, and what a reference to one of them says.

A source keeps its name, such as 09-pam. Its outputs are named by its place in the course, such as
02-pam, and so is every link to it.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ..practice._topics import TOPICS
from .markup import PAGE_LINK

# What a reference calls each of our chapters in a course that leaves it out.
SUBJECTS = {
    "01-what-is-a-cluster": "what a cluster is",
    "02-pca": "principal components",
    "03-kmeans": "K-means",
    "04-gap": "the gap statistic",
    "05-dissimilarities": "dissimilarities",
    "06-mixed-data": "mixed data",
    "07-mds": "multidimensional scaling",
    "08-comparing": "comparing clusterings",
    "09-pam": "PAM",
    "10-silhouettes": "silhouettes",
    "11-hierarchical": "hierarchical clustering",
    "12-ward": "Ward's method",
    "13-divisive": "divisive clustering",
    "14-soft": "soft clustering",
    "15-dbscan": "DBSCAN",
    "16-large-data": "large data",
    "17-your-own-data": "your own data",
    "18-spectral": "spectral clustering",
    "19-hdbscan": "HDBSCAN",
    "20-many-variables": "many variables",
}
# The words of a link that give a number: "chapter 9", "exercise 9.2", "9" or "9 PAM".
NUMBERED = re.compile(r"(?P<kind>[Cc]hapter |[Ee]xercise )?(?P<number>\d+)(?P<rest>\.\d+| .+)?")
# Words that place a chapter, but are no link and so cannot follow it to another place.
FIXED_PLACE = re.compile(
    r"(?i)\b(chapters?(?!\n\n)\s+\[?\d+|exercises?\s+\d+\.\d+"
    r"|(next|last|previous|following)\s+chapter)"
)


def number_in(name: str) -> int:
    """The chapter that a file belongs to, by how its name begins; or 0."""
    digits = re.match(r"\d+", Path(name).name)
    return int(digits[0]) if digits else 0


def without_number(name: str) -> str:
    return re.sub(r"^\d+-", "", name)


def shared_numbers(names: Iterable[str]) -> list[str]:
    """A sentence for each number that several chapters have."""
    chapters = defaultdict(list)
    for name in filter(number_in, names):
        chapters[number_in(name)].append(name)
    return [
        f"There is more than one chapter {number}: {' and '.join(some)}. Give yours another "
        "number, or list the chapters in course.toml."
        for number, some in chapters.items()
        if len(some) > 1
    ]


def fixed_places(markdown: str) -> list[str]:
    """Where the text gives a chapter's number or place other than by a reference."""
    return [found[0] for found in FIXED_PLACE.finditer(_without_references(markdown))]


def _without_references(markdown: str) -> str:
    return PAGE_LINK.sub(lambda link: "" if NUMBERED.fullmatch(link[1]) else link[1], markdown)


@dataclass(frozen=True)
class Outline:
    names: dict[str, str] = field(default_factory=dict)  # of each source's outputs, in order
    chosen: bool = False  # by the list in course.toml

    @classmethod
    def of(cls, sources: list[str], chosen: tuple[str, ...] = ()) -> "Outline":
        if not chosen:
            return cls({source: source for source in sources})
        numbered = enumerate(chosen, start=1)
        return cls({source: f"{i:02}-{without_number(source)}" for i, source in numbered}, True)

    def source_of(self, page: str) -> str | None:
        """The source that a link means, even if its file has been given another number."""
        if page in self.names:
            return page
        if not number_in(page):
            return None
        alike = [source for source in self.names if without_number(source) == without_number(page)]
        return alike[0] if alike else None

    def name_of(self, page: str) -> str | None:
        source = self.source_of(page)
        return self.names[source] if source else None

    def resolve(self, markdown: str) -> str:
        """The text with every link to a chapter made true of this course."""
        return PAGE_LINK.sub(self._resolved, markdown)

    def topics(self) -> dict[str, str]:
        """The practice topics on offer, in order, each with the source that teaches it."""
        ours = {number_in(source): source for source in SUBJECTS}
        taught = {}
        for name, topic in TOPICS.items():
            source = self.source_of(ours[topic.chapter])
            if source or not self.chosen:
                taught[name] = source or ours[topic.chapter]
        return dict(sorted(taught.items(), key=lambda item: self.names.get(item[1], item[1])))

    def _resolved(self, link: re.Match[str]) -> str:
        words, page, anchor = link.groups("")
        if page == "practice" and anchor[1:] in TOPICS.keys() - self.topics().keys():
            return words
        name = self.name_of(page)
        said = NUMBERED.fullmatch(words)
        if not said or int(said["number"]) != number_in(page):
            return f"[{words}]({name}.md{anchor})" if name else link[0]
        if not name and _follows_its_subject(link, page):
            return "not in this course"
        if not name and _is_listed_in_a_table(link):
            return subject_of(page)
        if not name or not number_in(name):
            return _by_subject(said, page)
        return f"[{said['kind'] or ''}{number_in(name)}{said['rest'] or ''}]({name}.md{anchor})"


def subject_of(page: str) -> str:
    return SUBJECTS.get(page, without_number(page).replace("-", " "))


def _follows_its_subject(link: re.Match[str], page: str) -> bool:
    """As in: DBSCAN ([chapter 15](15-dbscan.md))."""
    before, after = link.string[: link.start()], link.string[link.end() :]
    return before.lower().endswith(f"{subject_of(page).lower()} (") and after.startswith(")")


def _is_listed_in_a_table(link: re.Match[str]) -> bool:
    """As in a route, where the subjects alone are easier to read."""
    before, after = link.string[: link.start()].split("\n")[-1], link.string[link.end() :]
    in_a_table = before.startswith("|")
    return in_a_table and before.endswith(("| ", "), ")) and after.startswith((" |", ", ["))


def _by_subject(said: re.Match[str], page: str) -> str:
    kind, subject = said["kind"], subject_of(page)
    if not kind:
        return said["rest"].strip() if said["rest"] else subject
    words = f"the full course's chapter on {subject}"
    if kind.lower() == "exercise ":
        words = f"an exercise of {words}"
    return words[0].upper() + words[1:] if kind[0].isupper() else words
