"""One small collection, written in every way that irgeo reads."""

import csv
import gzip
import io
import json
import tarfile
import zipfile
from html import escape

import pandas as pd

DOCUMENTS = [
    ("007", "Wings & lift", 'A "thin" wing, at speed; gives lift where a < b.'),
    ("1e5", "Café engines", "Engines burn fuel and give thrust to the wing."),
    ("NA", "Órgãos", "The pipes of an organ need wind,\nnot fuel."),
    ("d#3", "Tides", "The moon lifts the sea twice a day."),
]
QUERIES = [("1", "wing lift"), ("2", "órgãos, fuel?"), ("3", "what's the moon a/b {x}")]
QRELS = [("1", "007", 2), ("1", "1e5", 1), ("2", "NA", 1), ("3", "d#3", 1), ("3", "007", 0)]
RUN = [("1", "1e5", 1, 2.5), ("1", "007", 2, 1.5), ("2", "NA", 1, -3.0), ("3", "d#3", 1, 0.25)]
FLAT = [(key, title, " ".join(text.split())) for key, title, text in DOCUMENTS]
HEADER = ("id", "title", "text")


def each(template, rows, clean=str):
    return "".join(template.format(*(clean(str(cell)) for cell in row)) for row in rows)


def delimited(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue()


def json_lines(names, rows):
    return "".join(json.dumps(dict(zip(names, row, strict=True))) + "\n" for row in rows)


def frame_file(names, rows, kind, **options):
    data = io.BytesIO()
    getattr(pd.DataFrame(rows, columns=list(names)), f"to_{kind}")(data, index=False, **options)
    return data.getvalue()


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, as_bytes(content))
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        for name, content in files.items():
            info = tarfile.TarInfo(name)
            info.size = len(as_bytes(content))
            archive.addfile(info, io.BytesIO(as_bytes(content)))
    return data.getvalue()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(as_bytes(content))
    return folder


_CSV = delimited([HEADER, *DOCUMENTS])
_RECORDS = [dict(zip(HEADER, row, strict=True)) for row in DOCUMENTS]
DOCUMENT_FORMS = {
    "beir": {"corpus.jsonl": json_lines(("_id", "title", "text"), DOCUMENTS)},
    "pyserini": {"a.jsonl": json_lines(("id", "contents"), [(k, f"{t}\n{x}") for k, t, x in DOCUMENTS])},
    "shards": {"a/1.jsonl": json_lines(HEADER, DOCUMENTS[:2]), "a/2.jsonl": json_lines(HEADER, DOCUMENTS[2:])},
    "json list": {"a.json": json.dumps(_RECORDS, indent=2)},
    "json wrapped": {"a.json": json.dumps({"version": 2, "data": _RECORDS})},
    "json by id": {"a.json": json.dumps({k: {"title": t, "text": x} for k, t, x in DOCUMENTS})},
    "smart": {"a.dat": each(".I {}\n.T\n{}\n.W\n{}\n.X\n1 5 1\n", DOCUMENTS)},
    "trec": {"a": each("<DOC>\n<DOCNO> {} </DOCNO>\n<HEADLINE>{}</HEADLINE><DATE>May</DATE>\n<TEXT><P>{}</P></TEXT>\n</DOC>\n", DOCUMENTS)},
    "trec bare": {"a.txt": each("<doc><docno>{}</docno>\n{}\n{}</doc>\n", DOCUMENTS)},
    "xml": {"a.xml": "<?xml version='1.0'?>\n<docs>" + each('<Doc id="{}"><Title>{}</Title><Text>{}</Text></Doc>', DOCUMENTS, escape) + "</docs>"},
    "xml latin-1": {"a.xml": ("<?xml version='1.0' encoding='ISO-8859-1'?><r>" + each("<doc><id>{}</id><text><![CDATA[{} {}]]></text></doc>", DOCUMENTS) + "</r>").encode("latin-1")},
    "csv": {"a.csv": _CSV},
    "csv bom": {"a.csv": _CSV.encode("utf-8-sig")},
    "csv windows-1252": {"a.csv": _CSV.encode("cp1252")},
    "csv semicolons": {"a.csv": delimited([("DocNo", " Title", "BODY"), *DOCUMENTS], ";")},
    "csv title and blank rows": {"a.csv": delimited([("My papers", "", ""), (), HEADER, DOCUMENTS[0], ("", "", ""), *DOCUMENTS[1:]])},
    "csv excel hint": {"a.csv": "sep=|\n" + delimited([HEADER, *DOCUMENTS], "|")},
    "csv headless": {"a.csv": delimited(DOCUMENTS)},
    "csv pandas index": {"a.csv": pd.DataFrame(_RECORDS).to_csv()},
    "csv other names": {"a.csv": delimited([("nr", "inhalt"), *((k, f"{t} {x}") for k, t, x in DOCUMENTS)], ";")},
    "csv repeated row": {"a.csv": delimited([HEADER, *DOCUMENTS, DOCUMENTS[0]])},
    "tsv utf-16": {"a.txt": delimited([HEADER, *DOCUMENTS], "\t").encode("utf-16")},
    "tsv headless and unquoted": {"collection.tsv": each('{}\t"{} {}\n', FLAT)},
    "xlsx": {"a.xlsx": frame_file(("ID", "Title", "Abstract"), DOCUMENTS, "excel", startrow=2, startcol=1)},
    "parquet": {"a.parquet": frame_file(HEADER, DOCUMENTS, "parquet")},
    "gz": {"a.csv.gz": gzip.compress(_CSV.encode())},
    "texts": {f"docs/{key}.txt": f"{title}\n\n{text}" for key, title, text in DOCUMENTS},
    "markdown": {f"{key}.md": f"# {title}\n{text}" for key, title, text in DOCUMENTS},
}  # fmt: skip
QUERY_FORMS = {
    "jsonl": {"queries.jsonl": json_lines(("_id", "text"), [(int(key), text) for key, text in QUERIES])},
    "json by id": {"queries.json": json.dumps(dict(QUERIES))},
    "smart": {"b.qry": each(".I {}\n.W\n{}\n", QUERIES)},
    "trec": {"b": each("<top>\n<num> Number: {}\n<title> Topic: {}\n<desc> Description:\nsea\n<narr> day\n</top>\n", QUERIES, lambda s: s.replace(" ", "\n", 1))},
    "xml": {"b.xml": "<topics>" + each('<topic number="{}"><query>{}</query><description>sea</description></topic>', QUERIES, escape) + "</topics>"},
    "tsv": {"topics.tsv": each("{}\t{}\n", QUERIES)},
    "tsv with no telling name": {"b.tsv": each("{}\t{}\n", QUERIES)},
    "tsv under a title": {"queries.tsv": "# Exported: May\nMy queries\t\n\t\n" + each("{}\t{}\n", QUERIES)},
    "tsv with the id last": {"queries.tsv": each("{1}\t{0}\n", QUERIES)},
    "csv": {"b.csv": delimited([("QID", "Query"), *QUERIES])},
    "xlsx": {"b.xlsx": frame_file(("qid", "query"), [(int(key), text) for key, text in QUERIES], "excel")},
    "lines": {"queries.txt": each("{1}\r\n\r\n", QUERIES).replace("ó", "o\u0301")},
    "numbered lines": {"queries.txt": each("{}. {}\n", QUERIES)},
}  # fmt: skip
QRELS_FORMS = {
    "beir": {"qrels/test.tsv": each("{}\t{}\t{}\n", [("query-id", "corpus-id", "score"), *QRELS]), "qrels/dev.tsv": "1\tNA\t1"},
    "trec": {"c.txt": each("0{} 0  {} {} \r\n", QRELS + QRELS[:1])},
    "trec tabs": {"qrels": each("{}\tQ0\t{}\t{}\n", QRELS)},
    "csv": {"c.csv": delimited([("Judged in May",), ("DocID", "Topic", "Relevance"), *((d, q, g) for q, d, g in QRELS)], ";")},
    "csv headless": {"judgments.csv": delimited(QRELS)},
    "json": {"qrels.json": json.dumps({qid: {d: g for q, d, g in QRELS if q == qid} for qid, _ in QUERIES})},
    "jsonl": {"c.jsonl": json_lines(("query_id", "doc_id", "relevance"), QRELS)},
    "xlsx": {"c.xlsx": frame_file(("qid", "docno", "label"), QRELS, "excel")},
}  # fmt: skip
RUN_FORMS = {
    "trec": {"other.txt": each("{} Q0 {} {} {} tag\n", RUN)},
    "tabs gz": {"other.run.gz": gzip.compress(each("{}\tQ0\t{}\t{}\t {}\ttag\n", RUN).encode())},
    "csv": {"other.csv": delimited([("qid", "docno", "rank", "score"), *RUN])},
}
CLEAN = DOCUMENT_FORMS["beir"] | QUERY_FORMS["jsonl"] | QRELS_FORMS["beir"]
