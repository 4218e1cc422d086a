"""Three papers, as databases, reference managers and word processors write them."""

import json
from html import escape

import ncompress
import pandas as pd

from tests.corpus.forms import delimited, each, zipped

PAPERS = [
    ("101", "Otters & herons", "Otters hunt 50% of the fish, and the heron waits."),
    ("102", 'The "thin" wing', "A café wing gives lift at $5 a day; see a < b."),
    ("103", "Tides", "The moon lifts the sea twice a day."),
]
TEXTS = [f"{title} {text}" for _, title, text in PAPERS]
_REFERENCES = "Roe A, 1991, J Long Cit, V1, P1; " * 9


def wrapped(indent):
    """Breaks a value over two lines."""
    return lambda value: value.replace(" the ", f"\n{indent}the ", 1)


def latex(value):
    return (
        value.replace("&", r"\&")
        .replace("%", r"\%")
        .replace("$", r"\$")
        .replace("é", r"{\'e}")
        .replace("Tides", r"\textit{{T}ides}")
    )


def table(header, row, delimiter=",", **options):
    return delimited([header, *([cell.format(*paper) for cell in row] for paper in PAPERS)], delimiter, **options)


def pdf(*pages, trailer=b"", stream=None):
    """A page for each text. An empty text gives a page like a scan's."""
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"",
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    for text in pages:
        content = stream or b"BT /F1 9 Tf 20 700 Td (%s) Tj ET" % text.encode("cp1252")
        objects.append(
            b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F1 3 0 R>>>>/Contents %d 0 R>>"
            % (len(objects) + 2)
        )
        objects.append(
            b"<</Length %d%s>>\nstream\n%s\nendstream"
            % (len(content), b"/Filter/FlateDecode" if stream else b"", content)
        )
    objects[1] = b"<</Type/Pages/Count %d/Kids[%s]>>" % (
        len(pages),
        b" ".join(b"%d 0 R" % n for n in range(4, len(objects), 2)),
    )
    data, offsets = b"%PDF-1.4\n", b""
    for number, content in enumerate(objects, 1):
        offsets += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, content)
    size = len(objects) + 1
    return data + b"xref\n0 %d\n0000000000 65535 f \n%strailer\n<</Size %d/Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF" % (
        size,
        offsets,
        size,
        trailer,
        len(data),
    )


LOCK = b"/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<%s>/U<%s>>>" % (b"11" * 32, b"22" * 32)


def word(body, prologue=""):
    return zipped(
        {"word/document.xml": f'{prologue}<w:document xmlns:w="w" xmlns:mc="mc"><w:body>{body}</w:body></w:document>'}
    )


def _docx(title, text):
    """The title is split between runs, and the text stands in a table beside a deletion."""
    runs = f"<w:r><w:t>{escape(title[:2])}</w:t></w:r><w:ins><w:r><w:t>{escape(title[2:])}</w:t></w:r></w:ins>"
    gone = "<w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:r><w:instrText>PAGE</w:instrText></w:r>"
    return word(
        f"<w:p>{runs}</w:p><w:tbl><w:tr><w:tc><w:p>{gone}<w:r><w:t>{escape(text)}</w:t></w:r></w:p></w:tc></w:tr></w:tbl>"
    )


_PAGE = "<!DOCTYPE html><html><head><meta charset='{2}'><title>{0}</title><style>p {{ color: red }}</style></head><body><script>if (a<b) x()</script><!-- no --><div><p><b>{1[0]}</b>{3}<br></div>"
_PUBMED = "<PubmedArticle><MedlineCitation><PMID Version='1'>{}</PMID><Article><Journal><Title>J Test</Title></Journal><ArticleTitle><i>{}</i></ArticleTitle><Abstract><AbstractText Label='A'>{}</AbstractText><CopyrightInformation>Ours</CopyrightInformation></Abstract><AuthorList><Author><LastName>Doe</LastName></Author></AuthorList></Article><CommentsCorrectionsList><CommentsCorrections><PMID>9</PMID></CommentsCorrections></CommentsCorrectionsList></MedlineCitation></PubmedArticle>\n"
_FRAME = pd.DataFrame(PAPERS, columns=["docno", "title", "text"])

EXPORTS = {
    "ris": {"a.ris": each("TY  - JOUR\r\nTI  - {1}\r\nAU  - Doe, J.\r\nAU  - Roe, A.\r\nAB  - {2}\r\nKW  - x\r\nDO  - {0}\r\nER  -\r\n\r\n", PAPERS, wrapped("")).encode("utf-8-sig")},
    "ris from ovid": {"a.txt": "Provider: Someone\n\n" + each("{0}.\nTY  - JOUR\nID  - {0}\nT1  - {1}\nN2  - {2}\nAB  - {2}\nER  - \nLink to the Ovid Full Text or citation: x\n", PAPERS)},
    "ris in two files": {f"results ({n}).ris": each("TY - JOUR\nAN - {}\nTI - {}\nAB - {}\nER - \n", rows) for n, rows in enumerate((PAPERS[:2], PAPERS[1:]))},
    "medline": {"pubmed-set.txt": each("\nPMID- {}\nOWN - NLM\nTI  - {}\nLID - 10.1/x [doi]\nAB  - {}\nFAU - Doe, J\nMH  - Humans\n", PAPERS, wrapped(" " * 6))},
    "web of science": {"savedrecs.txt": "\ufeffFN Clarivate Analytics Web of Science\nVR 1.0\n" + each("PT J\nAU Doe, J\n   Roe, A\nTI {1}\nID KEYWORDS PLUS\nAB {2}\nUT {0}\nER\n\n", PAPERS, wrapped("   ")) + "EF"},
    "web of science tabs": {"savedrecs.txt": ("PT\tAU\tTI\tSO\tID\tAB\tCR\tUT\tOA\r\n" + each('J\tDoe\t{1}\t"J TEST\tPLUS\t{2}\t' + _REFERENCES + "\t{0}\t\t\r\n", PAPERS)).encode("utf-16")},
    "web of science excel": {"a.csv": table(("Publication Type", "Article Title", "Source Title", "Abstract", "UT (Unique WOS ID)"), ("J", "{1}", "J TEST", "{2}", "{0}"))},
    "endnote tags": {"a.enw": each("%0 Journal Article\n%T {1}\n%A Doe, J\n%X {2}\n%M {0}\n\n", PAPERS)},
    "bibtex": {"a.bib": "% Encoding: UTF-8\n@string{j = {J Test}}\n" + each("@Article{{{},\n  Title = {{{{{}}}}},\n  journal = j,\n  abstract = \"{}\",\n  year = 2020,\n}}", PAPERS, latex) + "\n@Comment{jabref-meta: x}"},
    "bibtex from scopus": {"a.txt": "Scopus\nEXPORT DATE: 1 May\n\n" + each("@ARTICLE{{{},\n\ttitle = {{{}}},\n\tnote = {{a}},\n\tnote = {{b}},\n\tabstract = {{{}}}\n}}\n", PAPERS, lambda value: value.replace("$", r"\$"))},
    "scopus": {"a.csv": table(("Authors", "Author(s) ID", "Title", "Source title", "DOI", "Abstract", "References", "Document Type", "EID"), ("Doe J.", "57{0}", "{1}", "J Test", "", "{2}", _REFERENCES, "Article", "{0}")).encode("utf-8-sig")},
    "ieee": {"a.csv": '"Document Title",Authors,"Publication Title",Abstract,DOI,"Document Identifier"\n' + each('"{1}","J. Doe","J Test","{2}",{0},"IEEE Journals"\n', PAPERS)},
    "zotero": {"a.csv": table(("Key", "Item Type", "Title", "Abstract Note", "Notes", "File Attachments"), ("{0}", "book", "{1}", "{2}", _REFERENCES, "C:\\a b.pdf"))},
    "csl json": {"a.json": json.dumps([{"id": k, "title": t, "abstract": x, "author": [{"family": "Doe"}]} for k, t, x in PAPERS])},
    "pubmed xml": {"a.xml": '<?xml version="1.0" ?>\n<!DOCTYPE PubmedArticleSet PUBLIC "-//NLM//DTD//EN" "absent.dtd">\n<PubmedArticleSet>\n' + each(_PUBMED, PAPERS, escape) + "</PubmedArticleSet>"},
    "pubmed xml, one a file": {f"{paper[0]}x.xml": f"<PubmedArticleSet>{each(_PUBMED, [paper], escape)}</PubmedArticleSet>" for paper in PAPERS},
    "endnote xml": {"a.xml": "<xml><records>" + each("<record><rec-number>{}</rec-number><titles><title><style>{}</style></title><secondary-title>J</secondary-title></titles><abstract><style>{}</style></abstract></record>", PAPERS, escape) + "</records></xml>"},
    "rss": {"a.rss": "<rss><channel><title>Feed</title><image><title>Logo</title></image>" + each("<item><guid>{}</guid><title>{}</title><description><![CDATA[<p>{}</p>]]></description></item>", PAPERS, escape) + "</channel></rss>"},
    "oai-pmh": {"a.xml": "<OAI-PMH><ListRecords>" + each("<record><header><identifier>{}</identifier></header><metadata><oai:dc><dc:title>{}</dc:title><dc:identifier>x</dc:identifier><dc:description>{}</dc:description></oai:dc></metadata></record>", PAPERS, escape) + "</ListRecords></OAI-PMH>"},
    "marc": {"a.xml": "<collection>" + each("<record><leader>0</leader><controlfield tag='001'>{}</controlfield><datafield tag='245'><subfield code='a'>{}</subfield></datafield><datafield tag='520'><subfield code='a'>{}</subfield></datafield></record>", PAPERS, escape) + "</collection>"},
    "ris pasted": {"a.ris": each("TY  - JOUR\nID  - {}\nTI  – {}\nAB\u00a0 - {}\nER  - \n", PAPERS)},
    "ris with its type last": {"a.ris": each("ID  - {}\nTI  - {}\nAB  - {}\nTY  - JOUR\nER  - \n", PAPERS)},
    "ris joined end to end": {"a.ris": each("TY  - JOUR\nID  - {}\nTI  - {}\nAB  - {}\nER  - ", PAPERS)},
    "json of a search": {"a.json": json.dumps({"took": 3, "response": {"found": 3, "docs": _FRAME.to_dict("records")}})},
    "xml in groups": {"a.xml": "<all>" + "".join("<volume>" + each('<paper id="{}"><title>{}</title><abstract>{}</abstract></paper>', rows, escape) + "</volume>" for rows in (PAPERS[:2], PAPERS[2:])) + "</all>"},
    "solr": {"a.xml": "<add>" + each('<doc><field name="id">{}</field><field name="title">{}</field><field name="body">{}</field></doc>', PAPERS, escape) + "</add>"},
    "attributes": {"a.xml": "<posts>\n" + each('<row Id="{}" Title="{}"\n Body="{}" Score="3" />\n', PAPERS, escape) + "</posts>"},
    "own tags": {"a.xml": "<bücher>" + each('<buch id="{}"><topic>x</topic><inhalt>{} {}</inhalt></buch>', PAPERS, escape) + "</bücher>"},
    "records in a document": {"a.xml": "<document>" + each("<paper><id>{}</id><title>{}</title><text>{}</text></paper>", PAPERS, escape) + "</document>"},
    "xml, one a file": {f"{k}.xml": f"<story><headline>{escape(t)}</headline><body><p>{escape(x).replace(' ', '</p><p>')}</p></body></story>" for k, t, x in PAPERS},
    "json, one a file": {f"{k}.json": json.dumps({"title": t, "text": x}, indent=1) for k, t, x in PAPERS},
    **{f"pandas {orient}": {"a.json": _FRAME.to_json(orient=orient)} for orient in ("columns", "index", "split", "table", "records", "values")},
    "pandas index": {"a.json": _FRAME.set_index("docno").to_json()},
    "pandas index in parquet": {"a.parquet": _FRAME.set_index("docno").rename_axis(None).to_parquet()},
    "lists by column": {"a.json": json.dumps(_FRAME.to_dict("list"))},
    "passages": {"a.jsonl": "".join(json.dumps({"docid": "d1", "pid": k, "passage": f"{t} {x}"}) + "\n" for k, t, x in PAPERS)},
    "ohsumed": {"ohsumed.87": each(".I 5{0}\n.U\n{0}\n.S\nJ Test\n.M\nRivers.\n.T\n{1}\n.W\n{2}\n.A\nDoe J.\n", PAPERS)},
    "lisa": {"LISA0.001": each("Document  {}\n{}\n   \n{}\n" + "*" * 44 + "\n", PAPERS)},
    "cf": {"cf74": each("PN 74{0}\nRN {0}\nTI {1}\nAB {2}\nRF 001 ROE A\n\n", PAPERS, wrapped("   "))},
    "wall street journal": {"wsj": each("<DOC>\n<DOCNO> {} </DOCNO>\n<DOCID> 9. </DOCID>\n<HL> {} </HL>\n<DD> 1/1/91 </DD>\n<LP> {} </LP>\n<TEXT>\n</TEXT>\n</DOC>\n", PAPERS)},
    "associated press": {"ap": each("<DOC><DOCNO>{}</DOCNO><HEAD>{}</HEAD><HEAD>{}</HEAD><BYLINE>Doe</BYLINE><TEXT></TEXT></DOC>\n", PAPERS)},
    "unix compress": {f"FT{paper[0]}.{ending}": ncompress.compress(each("<DOC><DOCNO>{}</DOCNO><TEXT>{} {}</TEXT></DOC>", [paper]).encode()) for paper, ending in zip(PAPERS, ("Z", "0z", "z"), strict=True)},
    "html": {f"{k}.html": _PAGE.format(escape(t), x, code, escape(x[1:])).encode(code) for (k, t, x), code in zip(PAPERS, ("utf-8", "iso-8859-15", "utf-8"), strict=True)} | {"101_files/a.html": "<p>An advertisement", "sitemap.xml": "<urlset><url><loc>a</loc></url><url><loc>b</loc></url></urlset>"},
    "pdf": {f"{k}.pdf": pdf(t, x) for k, t, x in PAPERS},
    "word": {f"{k}.docx": _docx(t, x) for k, t, x in PAPERS},
    "mixed folder": {"101.txt": TEXTS[0], "102.PDF": pdf(TEXTS[1]), "103.odt": zipped({"content.xml": f'<o xmlns:t="t"><t:p>{TEXTS[2]}</t:p></o>'}), "list.csv": "file,title\n101.txt,A long title for this\n102.PDF,Another\n"},
}  # fmt: skip

_NEEDS = [("2", "river flood"), ("1", "money loans")]
TOPICS = {
    "clef": each("<top>\n<num> C00{} </num>\n<DE-title>Fluss</DE-title><EN-title> {} </EN-title>\n</top>\n", _NEEDS),
    "clef xml": "<topics>" + each("<topic lang='en'><identifier>10.2452/{}</identifier><title>{}</title></topic>", _NEEDS),
    "ntcir www": "<queries>" + each("<query><qid>000{}</qid><content>{}</content><description>x</description></query>", _NEEDS),
    "ntcir clir": each("<TOPIC><NUM>00{}</NUM><SLANG>CH</SLANG><TITLE>{}</TITLE><NARR><BACK>x</BACK></NARR></TOPIC>", _NEEDS),
    "ntcir 1": each("<TOPIC q=000{}>\n<TITLE>\n{}\n</TITLE>\n</TOPIC>\n", _NEEDS),
    "microblog": each("<top>\n<num> Number: MB00{} </num>\n<query> {} </query>\n<querytime> Tue </querytime>\n</top>\n", _NEEDS),
    "precision medicine": "<topics>" + each('<topic number="{}"><disease>{}</disease></topic>', _NEEDS),
    "million query": each("{}:{}\n", _NEEDS),
    "million query 2009": each("{}:4:{}\n", _NEEDS),
    "web track": each("wt09-{}:{}\n", _NEEDS),
    "bars": each("AILA_Q{}||{}\n", _NEEDS),
    "labelled": each("Query {}: {}\n", _NEEDS),
    "in brackets": each("({}) {}\n", _NEEDS),
    "after an introduction": "Our topics.\n\n" + each("<top>\n<num> {}\n<title> {}\n</top>\n", _NEEDS),
    "web track xml": "<webtrack>" + each('<topic number="{}"><query>{}</query><subtopic>a</subtopic><subtopic>b</subtopic></topic>', _NEEDS),
    "under a heading": "Our queries\n" + each("{}: {}\n", _NEEDS),
    "as documents": each("<DOC>\n<DOCNO> {} </DOCNO>\n{}\n</DOC>\n", _NEEDS),
    "lisa": each("{}\n{} #\n", _NEEDS),
    "beir": "".join(json.dumps({"_id": k, "text": x, "metadata": {"query": "no", "id": 9}}) + "\n" for k, x in _NEEDS),
}  # fmt: skip
