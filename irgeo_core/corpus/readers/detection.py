"""Tell a file's format from its content and its name."""

import re
from dataclasses import replace

from irgeo_core.corpus.files import File, is_workbook
from irgeo_core.corpus.readers import markup, sgml, xml_records
from irgeo_core.corpus.readers.columns import find
from irgeo_core.corpus.readers.names import export_of
from irgeo_core.corpus.readers.text import numbered_lines, peek
from irgeo_core.support.errors import IrgeoError

HEAD_BYTES = 32_768
FORMATS = {
    "csv": "CSV or TSV", "tsv": "CSV or TSV", "json": "JSON", "xlsx": "xlsx", "parquet": "Parquet", "xml": "XML",
    "trec": "TREC documents", "topics": "TREC topics", "smart": "SMART", "ris": "RIS", "medline": "MEDLINE",
    "pubmed": "PubMed XML", "wos": "Web of Science", "endnote": "EndNote", "bibtex": "BibTeX", "html": "HTML",
    "pdf": "PDF", "word": "Word", "text": "text", "lines": "lines",
}  # fmt: skip
"""The formats that a user can name. `text` is one document a file in a folder, and `lines` is always one a line."""
LFS_POINTER = "Git LFS pointer"
UNREADABLE = {
    LFS_POINTER: "this is a Git LFS pointer, not the file itself. Run `git lfs pull` in its repository.",
    "old Office file": "this is an old or locked Office file. Save it as .docx or .xlsx, without a password.",
    "RTF file": "this is an RTF file. Save it as .docx or as text.",
    "PubMed's abstracts": "this is PubMed's Abstract (text), which marks no fields. Save it in the format PubMed.",
    "unknown archive": "irgeo cannot open 7z, rar or zstd. Unpack it, and give the folder.",
    "binary": "this is not text, and no format that irgeo reads. Give text, CSV, JSON, XML, PDF, Word or TREC files.",
}
_MARKS = {
    b"PAR1": "Parquet",
    b"%PDF-": "PDF",
    b"\xd0\xcf\x11\xe0": "old Office file",
    b"{\\rtf": "RTF file",
    b"7z\xbc\xaf": "unknown archive",
    b"Rar!\x1a": "unknown archive",
    b"\x28\xb5\x2f\xfd": "unknown archive",
}
_BY_ENDING = {
    **dict.fromkeys((".csv", ".tsv", ".tab"), "CSV or TSV"),
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), "JSON"),
    ".bib": "BibTeX",
}
_PATTERNS = {
    "JSON": r"""\A\s*(?:\{\s*["}]|\[\s*(?:[{\["]|\]))""",
    "SMART": r"(?m)^\.I[ \t]+\S+\s*\n\.[A-Z]\b",
    "TREC topics": r"(?i)\A(?:.*\n){0,20}?<top>\s*<num>",  # these two follow some words of introduction
    "TREC documents": r"(?i)\A(?:.*\n){0,20}?<doc>\s*<docno>",
    "TIME": r"\A\s*\*(?:TEXT|FIND)\s",
    "CF": r"\A\s*(?:PN [0-9]+ *\nRN [0-9]+|QN [0-9]+ *\nQU )",
    "RIS": r"\A(?:.*\n){0,20}?TY {1,2}- \w+ *\n+[A-Z][A-Z0-9] {1,2}-",
    "MEDLINE": r"\A(?:.*\n){0,20}?(?:PMID|UI  )- *[0-9]+ *\n[A-Z ]{4}-",
    "PubMed's abstracts": r"\A\s*1\. (?s:.*?)\nPMID: [0-9]+.*\n\n+2\. ",
    "Web of Science": r"\A\s*(?:FN .*\nVR |PT [A-Z] *\n[A-Z][A-Z0-9] )",
    "EndNote": r"\A\s*%0 .*\n+%\S ",
    "BibTeX": r"(?i)\A(?:[ \t]*\n|%.*\n|Scopus *\n|EXPORT DATE.*\n)*+\s*@[a-z]+ ?\{",
    "LISA": r"(?m)\A(?:.*\n){0,40}?Document +[0-9]+ *\n(?s:.{0,5000}?)^\*{20,} *$"
    r"|\A\s*[0-9]+ *\n[^#]+# *\n\s*[0-9]+ *\n",
    "NPL": r"\A\s*[0-9]+ *\n(?s:.*?)\n */ *(?:\n|\Z)",
}
_TAGGED_ENDINGS = {".ris": "RIS", ".nbib": "MEDLINE", ".enw": "EndNote", ".ciw": "Web of Science"}
_WORD_ENDINGS = (".docx", ".docm", ".odt")


def head(file: File) -> str:
    """The first whole lines."""
    data = file.read(HEAD_BYTES)
    text = peek(data, file.encoding)
    whole = text.rpartition("\n")[0]
    return whole if len(data) == HEAD_BYTES and len(whole) > len(text) / 2 else text


def _binary_format(file: File) -> str | None:
    opening, ending = file.read(1024), file.path.suffix.lower()
    if re.match(rb"(\xef\xbb\xbf)?version https://(git-lfs|hawser)\.github\.com/spec/", opening):
        return LFS_POINTER
    if ending in _WORD_ENDINGS:
        return "Word"
    if found := next((kind for mark, kind in _MARKS.items() if opening.startswith(mark)), None):
        return found
    if opening.startswith(b"PK") and is_workbook(file):
        return "xlsx"
    return "PDF" if ending == ".pdf" else None


def _markup_format(file: File, text: str) -> str | None:
    """Of a text that starts with a tag."""
    ending, opening = file.path.suffix.lower(), markup.without_comments(text).lstrip()
    if re.search(r"<REUTERS\s", opening[:2000]):
        return "Reuters SGML"
    if re.search(rf"(?i)<(?:{sgml.DOCUMENT_TAGS})[\s>]", opening[:2000]) and re.search(r"(?i)<docno[\s>]", opening):
        return "TREC documents"
    if re.search(r"(?i)<top[\s>]", opening[:2000]):
        return "TREC topics"
    if ending in (".html", ".htm", ".xhtml") or re.match(r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html)[\s>]", opening):
        return "HTML"
    if ending in (".md", ".markdown", ".svg", ".dtd", ".xsd", ".xsl"):
        return None
    try:
        tags, repeats = xml_records.record_tags(file, opening)
    except IrgeoError:  # nested too deep, which its reader will say
        return "XML"
    tag = tags[0].lower() if tags else ""
    if tag == "pubmedarticle":
        return "PubMed XML"
    inner = markup.tag_names(opening)
    first = next((name for name in inner if re.fullmatch(f"{sgml.DOCUMENT_TAGS}|{sgml.TOPIC_TAGS}", name)), "")
    # These tags may also be a field of another record, or the root around other records.
    is_record = first == tag or (first in inner[:2] and f"{first}s" in inner) or (first in inner[:1] and not repeats)
    if first and is_record and re.fullmatch(sgml.TOPIC_TAGS, first):
        return "XML" if "querynumber" in inner else "TREC topics"
    has_id = set(sgml.IDS) & set(inner) or re.search(
        rf"(?i)<{re.escape(first or tag)}\s[^<>]{{0,2000}}\b(doc)?(id|no)\s*=", opening
    )
    if first and is_record and (has_id or inner[-1] == first):
        return "TREC documents"
    is_declared = ending == ".xml" or opening.startswith("<?xml")
    return "XML" if tags and (is_declared or (repeats and (has_id or ending != ".txt"))) else None


def _is_table(lines: list[str]) -> bool:
    if len({line.strip().count("\t") for line in lines}) == 1 and "\t" in lines[0].strip():
        return True
    if len(lines) > 2 and all(re.match(r"(?=\S*[0-9])[\w.:-]++\t", line[:200]) for line in lines):
        return True
    header = re.split("[,;\t]", lines[0]) if len(lines) > 1 else []
    return len(find(header, ("id", "query_id", "text", "query", "grade"), {})) > 1 or export_of(header) is not None


def _detect(file: File) -> tuple[str, str]:
    """The format, and what tells it. Plain text is what nothing else fits."""
    if kind := _binary_format(file):
        return kind, "its first bytes or its ending"
    text, ending = head(file), file.path.suffix.lower()
    if text.count("\0") > 2 or text.startswith("PK\3\4"):
        return "binary", "its first bytes"
    if ending in _BY_ENDING:
        return _BY_ENDING[ending], "its ending"
    if text.lstrip().startswith("<") and (kind := _markup_format(file, text)):
        return kind, "its tags"
    if ending in (".html", ".htm"):
        return "HTML", "its ending"
    if ending in (".md", ".markdown"):  # it may quote any format
        return "text", "its ending"
    if kind := next((name for name, pattern in _PATTERNS.items() if re.search(pattern, text)), None):
        return kind, "its first lines"
    if ending in _TAGGED_ENDINGS:
        return _TAGGED_ENDINGS[ending], "its ending"
    if _is_table([line for _, line in numbered_lines(text)]):
        return "CSV or TSV", "its first lines"
    return "text", ""


def identified(file: File) -> File:
    """The file with its format, which is told only once."""
    if file.format:
        return file
    kind, clue = _detect(file)
    return replace(
        file, format=kind, evidence=(*file.evidence, f"the format is told by {clue}") if clue else file.evidence
    )


def named_format(written: str) -> str:
    known = FORMATS | {kind.lower(): kind for kind in FORMATS.values()}
    if str(written).lower() not in known:
        raise IrgeoError(f"Unknown format {written!r}. Choose from: {', '.join(FORMATS)}.")
    return known[str(written).lower()]
