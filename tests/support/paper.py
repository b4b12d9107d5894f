"""What a scanner and a phone make of a printed page."""

import io

import cv2
import numpy as np
import pillow_heif
import pypdfium2
from PIL import Image

_A4_INCHES = 11.69


def scanned(image, seed, *, turn=None, dpi=None):
    """Returns the page from a sheet feeder: skewed, perhaps shrunk in printing or upside down.

    `turn` counts quarter turns.
    """
    rng = np.random.default_rng([seed, 1])
    page = _printed(image, rng)
    height, width = page.shape[:2]
    scale = dpi * _A4_INCHES / height if dpi else 1
    size = round(width * scale), round(height * scale)
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-2.5, 2.5), scale)
    matrix[:, 2] += np.subtract(size, (width, height)) / 2 + rng.uniform(-0.008, 0.008, 2) * size
    lid = (int(rng.choice([255, 235, 60])),) * 3
    page = cv2.warpAffine(page, matrix, size, borderValue=lid)
    light = np.full((2, 2), rng.uniform(0.92, 1.02), np.float32)
    upside_down = 2 * rng.integers(2)
    turn = upside_down if turn is None else turn
    return _sensed(page, light, rng.uniform(0.4, 0.8), rng.uniform(1, 4), turn, rng)


def photographed(image, seed, *, turn=None, size=(2100, 2800), curl=0.004):
    """Returns the page on a table: in perspective, curled, unevenly lit and partly in shadow.

    `curl` is the share of its width by which the paper bends at most.
    """
    rng = np.random.default_rng([seed, 2])
    page = _curled(_printed(image, rng), curl, rng)
    height, width = page.shape[:2]
    corners = np.float32([[0, 0], [width, 0], [width, height], [0, height]])
    angle = np.radians(rng.uniform(-5, 5))
    rotation = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    placed = (corners - (width / 2, height / 2)) @ rotation * rng.uniform(0.76, 0.87) / height
    placed = (placed + rng.uniform(-0.035, 0.035, (4, 2))) * size[1] + np.divide(size, 2)
    grain = rng.normal(0, 9, (size[1] // 60, size[0] // 6, 1))
    table = np.clip(rng.uniform(40, 190) * np.array([1.1, 0.9, 0.7]) + grain, 0, 255)
    photo = cv2.resize(table.astype(np.uint8), size)
    matrix = cv2.getPerspectiveTransform(corners, np.float32(placed))
    cv2.warpPerspective(page, matrix, size, photo, borderMode=cv2.BORDER_TRANSPARENT)
    any_way = rng.integers(4)
    turn = any_way if turn is None else turn
    return _sensed(photo, _light(rng), rng.uniform(0.6, 1.2), rng.uniform(2, 6), turn, rng)


def as_jpeg(image, quality=80):
    return _saved(image, "JPEG", quality=quality)


def as_png(image):
    return _saved(image, "PNG", compress_level=1)


def as_heic(image):
    stream = io.BytesIO()
    pillow_heif.from_pillow(image).save(stream, quality=50, enc_params={"preset": "ultrafast"})
    return stream.getvalue()


def as_pdf(images):
    """Returns a scanner's PDF, with a JPEG on each page. `images` may be a generator."""
    stream = io.BytesIO()
    with pypdfium2.PdfDocument.new() as document:
        for image in images:
            size = [side * _A4_INCHES * 72 / max(image.size) for side in image.size]
            picture = pypdfium2.PdfImage.new(document)
            picture.load_jpeg(io.BytesIO(as_jpeg(image, 70)), inline=True)
            picture.set_matrix(pypdfium2.PdfMatrix().scale(*size))
            page = document.new_page(*size)
            page.insert_obj(picture)
            page.gen_content()
            page.close()
        document.save(stream)
    return stream.getvalue()


def _saved(image, kind, **options):
    image.save(stream := io.BytesIO(), kind, **options)
    return stream.getvalue()


def _printed(image, rng):
    page = np.asarray(image.convert("RGB"))
    height, width = page.shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), 0, rng.choice([1, 0.94]))
    page = cv2.warpAffine(page, matrix, (width, height), borderValue=(255, 255, 255))
    black = rng.uniform(10, 45)
    return cv2.convertScaleAbs(page, alpha=1 - black / 255, beta=black)


def _curled(page, curl, rng):
    height, width = page.shape[:2]
    bends = rng.uniform(-curl, curl, (3, 3, 2)).astype(np.float32) * width
    source = cv2.resize(bends, (width, height), interpolation=cv2.INTER_CUBIC)
    source[..., 0] += np.arange(width, dtype=np.float32)
    source[..., 1] += np.arange(height, dtype=np.float32)[:, None]
    return cv2.remap(page, source, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def _light(rng):
    light = cv2.resize(rng.uniform(0.65, 1, (3, 3)), (150, 200), interpolation=cv2.INTER_CUBIC)
    shadow = np.ones_like(light)
    centre, axes = rng.integers(0, (150, 200)).tolist(), rng.integers(20, 70, 2).tolist()
    cv2.ellipse(shadow, centre, axes, rng.uniform(0, 180), 0, 360, rng.uniform(0.6, 1), -1)
    return np.float32(light * cv2.GaussianBlur(shadow, (0, 0), rng.uniform(0.6, 5)))


def _sensed(pixels, light, blur, noise, turn, rng):
    height, width = pixels.shape[:2]
    light = cv2.resize(light, (width, height))
    light += rng.standard_normal((height, width), np.float32) * np.float32(noise / 255)
    channels = cv2.split(cv2.GaussianBlur(pixels, (0, 0), blur))
    lit = cv2.merge([cv2.multiply(channel, light, dtype=cv2.CV_8U) for channel in channels])
    return Image.fromarray(lit).rotate(90 * int(turn), expand=True)
