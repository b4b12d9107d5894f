"""Attaches data files to a PDF, so that they go wherever the sheet goes."""

import zlib
from collections.abc import Mapping

from tvex.typeset.pdf_objects import PdfObjects, pdf_stream, pdf_string


def embed(pdf: PdfObjects, files: Mapping[str, str]) -> None:
    """Attaches the CSV files, and has viewers open their list of attachments."""
    entries = []
    for name, text in sorted(files.items()):
        content, label = text.encode(), pdf_string(name)
        about = b"/Type/EmbeddedFile/Subtype/text#2Fcsv/Params<</Size %d>>" % len(content)
        stream = pdf.add(pdf_stream(about + b"/Filter/FlateDecode", zlib.compress(content)))
        file = pdf.add(f"<</Type/Filespec/F{label}/UF{label}/EF<</F {stream} 0 R>>>>".encode())
        entries.append(f"{label} {file} 0 R")
    tree = f"<</Names[{' '.join(entries)}]>>"
    pdf.extend(pdf.catalog, f"/Names<</EmbeddedFiles{tree}>>/PageMode/UseAttachments")


def embedded(pdf: bytes) -> dict[str, bytes]:
    """Returns the files that `embed` has attached, by name. It is for tvex's own PDFs only."""
    if b"/EmbeddedFiles" not in pdf:
        return {}
    import pypdfium2

    with pypdfium2.PdfDocument(pdf) as document:
        files = map(document.get_attachment, range(document.count_attachments()))
        return {file.get_name(): bytes(file.get_data()) for file in files}
