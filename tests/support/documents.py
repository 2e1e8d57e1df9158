"""Small documents and sounds, made to order."""

import io
import zipfile
from email.message import EmailMessage

import numpy as np
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PICTURE = "q 500 0 0 700 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q"


def mail_with(*files: tuple[str, bytes], content_type: str = "application/octet-stream") -> bytes:
    message = EmailMessage()
    message["From"] = "Ana Pop <ana@example.org>"
    message.set_content("Vezi.")
    for name, data in files:
        message.add_attachment(data, *content_type.split("/"), filename=name)
    return message.as_bytes()


def zipped(parts: dict[str, str | bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", method, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def docx(body: str, prologue: str = "", **parts: str) -> bytes:
    """`parts` are such as `numbering` and `styles`."""

    def relations(targets: dict[str, str]) -> str:
        rows = (
            f'<Relationship Id="{kind}" Type="{_RELATION}/{kind}" Target="{to}"/>'
            for kind, to in targets.items()
        )
        return f"<Relationships>{''.join(rows)}</Relationships>"

    return zipped(
        {
            "_rels/.rels": relations({"officeDocument": "/word/document.xml"}),
            "word/_rels/document.xml.rels": relations({kind: f"{kind}.xml" for kind in parts}),
            "word/document.xml": f'{prologue}<document xmlns="{WORD}"><body>{body}</body></document>',
            **{f"word/{kind}.xml": f'<{kind} xmlns="{WORD}">{xml}</{kind}>' for kind, xml in parts.items()},
        }
    )


def odt(body: str, manifest: str = "") -> bytes:
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
            "content.xml": f"<document-content><body><text>{body}</text></body></document-content>",
        }
    )


def lines_drawn(*lines: str) -> str:
    return "BT /F 12 Tf 50 750 Td " + " 0 -14 Td ".join(f"({line}) Tj" for line in lines) + " ET"


def pdf_writer(*pages: str) -> PdfWriter:
    """Each page is given as its drawing commands."""
    writer = PdfWriter()
    entries = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    font = DictionaryObject({NameObject(key): NameObject(value) for key, value in entries.items()})
    for commands in pages:
        page, stream = writer.add_blank_page(600, 800), DecodedStreamObject()
        stream.set_data(commands.encode())
        page.replace_contents(stream.flate_encode(1))
        fonts = DictionaryObject({NameObject("/F"): font})
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
    return writer


def saved(writer: PdfWriter) -> bytes:
    writer.write(file := io.BytesIO())
    return file.getvalue()


def pdf(*pages: str) -> bytes:
    return saved(pdf_writer(*pages))


def encoded(pcm: bytes, rate: int, container: str, codec: str) -> bytes:
    import av

    with av.open(file := io.BytesIO(), "w", container) as output:
        stream = output.add_stream(codec, rate=48_000, layout="mono")
        frame = av.AudioFrame.from_ndarray(np.frombuffer(pcm, np.int16)[None], "s16", "mono")
        frame.sample_rate = rate
        output.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()
