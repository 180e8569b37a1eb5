"""Figures: which may turn dark, and small copies that change only when their content does."""

from base64 import b64decode, b64encode
from collections.abc import Iterable
from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image, ImageFilter

MOST_WIDTH = 900  # pixels
COLORS = 96
SHADED = "imshow matshow pcolor contourf hexbin palette Image( heatmap plot.dissim binary_matrix"


def is_shaded(cell: Any) -> bool:
    """Whether its figure says something by dark and light, which a dark theme must not exchange."""
    return cell.cell_type == "code" and any(word in cell.source for word in SHADED.split())


def compact(png: str, earlier: Iterable[str] = ()) -> str:
    """A picture drawn at double size, made small; or an earlier one that looks the same."""
    image = _opened(png)
    width = min(image.width * 5 // 8, MOST_WIDTH)
    image = image.resize((width, image.height * width // image.width), Image.Resampling.BOX)
    file = BytesIO()
    image.quantize(COLORS, Image.Quantize.FASTOCTREE).save(file, "PNG", optimize=True)
    small = b64encode(file.getvalue()).decode()
    return next((old for old in earlier if _alike(_opened(old), _opened(small))), small)


def _opened(png: str) -> Image.Image:
    image = Image.open(BytesIO(b64decode(png))).convert("RGBA")
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")


def _alike(a: Image.Image, b: Image.Image) -> bool:
    """Equal but for the smoothing of edges and the palette, which differ between machines."""
    if a.size != b.size:
        return False
    x, y = (np.asarray(image.filter(ImageFilter.BoxBlur(1)), dtype=int) for image in (a, b))
    return bool(np.abs(x - y).max() <= 20)
