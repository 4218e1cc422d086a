"""How large an input may be. Each limit is far above real use, and stops what would exhaust a machine."""

MEGABYTE = 2**20

UPLOAD_BYTES = 200 * MEGABYTE
"""All the files of one upload together. .streamlit/config.toml holds each file to the same."""
UNPACKED_BYTES = 2048 * MEGABYTE
UNPACKED_RATIO = 200
"""Text shrinks to about a fourth. What unpacks to this many times its size, beyond SMALL_BYTES, is refused."""
SMALL_BYTES = 32 * MEGABYTE
ARCHIVE_MEMBERS = 500_000
ARCHIVE_DEPTH = 3
"""Archives within archives. A .tar.gz counts once."""
FOLDER_DEPTH = 20
DOCUMENT_CHARACTERS = 10_000_000
MARKUP_CHARACTERS = 5 * DOCUMENT_CHARACTERS
"""One record of SGML or XML, with its tags."""
NESTING = 1000
"""Tags within tags."""
FIELDS = 1000
"""Different fields in the records of one file."""
PDF_PAGES = 50_000
PIECE_BYTES = 4 * MEGABYTE
"""How much of a file of documents is in memory at once. Columns are guessed from the first piece."""


def unpacked_allowance(packed_bytes: int) -> int:
    return min(UNPACKED_BYTES, max(SMALL_BYTES, UNPACKED_RATIO * packed_bytes))
