"""Reading a GeoTIFF DEM: its heights, their unit and their georeference."""

import io
import logging
import math
import re
from itertools import islice
from typing import Any
import numpy as np
from ..core import InputError, _
from ..core.unpacking import check_deflated
from .dem_grid import MAX_CELLS, DemGrid, check_cell_count
from .map_files import DAMAGED_FILE, NOT_A_DEM, MapFile
from .projection import CRS_KEY, NO_PROJECTION, NOT_METRES, Projection, parse_projection

METRE, USER_DEFINED = 9001, 32767  # values of GeoKeys
CELLS_ARE_POINTS, PROJECTED = 2, 1
PALETTE = 3  # a photometric interpretation
PIXEL_SCALE, TIE_POINT, TRANSFORMATION = 33550, 33922, 34264  # TIFF tags
GDAL_METADATA, GDAL_NODATA = 42112, 42113
HEIGHTS_IN_FEET = {5702, 6360, 8228}  # EPSG's vertical systems
COMPRESSIONS = {1, 5, 8, 32773, 32946}  # none, LZW, Deflate and PackBits, which the Windows program carries too
DEFLATE, ALPHA = {8, 32946}, {1, 2}  # the codes of a compression, and of an extra sample
MAX_PAGES, MAX_METADATA_BYTES = 50, 1_000_000
FINEST_HEIGHT_STEP_M = 0.001  # heights are stored in steps from a millimetre to a metre


def read_geotiff(file: MapFile, crs: str | None) -> DemGrid:
    """Return the file's DEM, with heights in m. `crs` serves if the file has no EPSG code."""
    import tifffile

    logging.getLogger("tifffile").disabled = True  # it complains of harmless tags
    with tifffile.TiffFile(io.BytesIO(file.content)) as tiff:
        page = tiff.pages.first
        tags = {tag.code: tag.value for tag in page.tags}
        is_georeferenced = TRANSFORMATION in tags or (PIXEL_SCALE in tags and TIE_POINT in tags)
        _check_not_truncated(page, file.content)
        if page.samplesperpixel > 2 or page.bitspersample <= 8 or page.photometric == PALETTE or not is_georeferenced:
            raise InputError(NOT_A_DEM)
        keys, metadata = page.geotiff_tags or {}, _gdal_metadata(tags, file)
        bands = _read_bands(page, file.content)
        projection = _stated_projection(keys, metadata, crs)
        masks = [bands[1]] if ALPHA & set(page.extrasamples) else []  # each is 0 at the cells with no data
        later_pages: Any = islice(tiff.pages, 1, MAX_PAGES)
        mask_pages = (other for other in later_pages if other.is_mask and not other.is_reduced)
        masks += [_read_bands(mask_page, file.content)[0] for mask_page in islice(mask_pages, 1)]
    if sidecar := file.sidecar(".msk"):
        with tifffile.TiffFile(io.BytesIO(sidecar)) as tiff:
            masks.append(_read_bands(tiff.pages.first, sidecar)[0])
    with np.errstate(over="ignore", invalid="ignore"):
        heights = bands[0].astype(np.float32, copy=False)
        if nodata := metadata.get("nodatavalue"):
            heights[heights == np.float32(float(nodata.replace(",", ".")))] = np.nan
        for mask in masks:
            np.copyto(heights, np.nan, where=mask == 0)
        scale, offset_m = _height_scale(tags, metadata)
        heights *= scale
        heights += offset_m
    west, north, dx, dy = _georeference(tags)
    if keys.get("GTRasterTypeGeoKey") != CELLS_ARE_POINTS:
        west, north = west + dx / 2, north - dy / 2
    if dy < 0:  # the first row is the southernmost
        north -= dy * (len(heights) - 1)
        heights, dy = heights[::-1], -dy
    return DemGrid(heights, west=west, north=north, dx=dx, dy=dy, projection=projection)


def _check_not_truncated(page: Any, content: bytes) -> None:
    if max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))) > len(content):
        raise InputError(DAMAGED_FILE)


def _read_bands(page: Any, content: bytes) -> Any:
    """Return a TIFF page's stored values by band, row and column, after checking that they fit in memory."""
    _check_not_truncated(page, content)
    check_cell_count(page.imagelength, page.imagewidth)
    if page.compression not in COMPRESSIONS:
        raise InputError(_("Headrace cannot unpack this GeoTIFF. Export it with LZW, Deflate or no compression."))
    block_values = math.prod(page.chunks)
    if page.imagedepth > 1 or page.samplesperpixel > 2 or block_values * math.prod(page.chunked) > 3 * MAX_CELLS:
        raise InputError(DAMAGED_FILE)
    if page.compression in DEFLATE:  # zlib, which the Windows program uses, would unpack a block of any size
        blocks = zip(page.dataoffsets, page.databytecounts, strict=True)
        check_deflated((content[start : start + size] for start, size in blocks), block_values * page.dtype.itemsize)
    planes = page.asarray(squeeze=False, maxworkers=1)[:, 0]
    return planes[..., 0] if len(planes) > 1 else np.moveaxis(planes[0], -1, 0)


def _gdal_metadata(tags: dict[int, Any], file: MapFile) -> dict[str, str]:
    """Return GDAL's no-data value, scale, offset and unit for the first band. An `.aux.xml` overrides the tags."""
    metadata = dict(re.findall(r'sample="0" role="(\w+)">([^<]*)', str(tags.get(GDAL_METADATA, ""))))
    metadata["nodatavalue"] = tags.get(GDAL_NODATA, "")
    sidecar = (file.sidecar(".aux.xml") or b"")[:MAX_METADATA_BYTES].decode(errors="replace")
    band = sidecar.partition('<PAMRasterBand band="1"')[2].partition("</PAMRasterBand>")[0]
    entries = re.findall(r"<(NoDataValue|Scale|Offset|UnitType)\b[^<>]*>([^<]+)", band)
    return metadata | {name.lower(): text for name, text in entries}


def _height_scale(tags: dict[int, Any], metadata: dict[str, str]) -> tuple[float, float]:
    """Return the factor and the offset in m that turn stored values into m. Raises `InputError` if they are unclear."""
    from_gdal = float(metadata.get("scale") or 1), float(metadata.get("offset") or 0)
    if from_gdal != (1, 0):  # these come first, since a file may say the same in both ways
        return from_gdal
    if matrix := tags.get(TRANSFORMATION):
        scale, offset_m = matrix[10], matrix[11]
    else:
        scale = tags[PIXEL_SCALE][2] if len(tags[PIXEL_SCALE]) > 2 else 0
        offset_m = tags[TIE_POINT][5] - tags[TIE_POINT][2] * scale if scale else 0
    # A ScaleZ of 0 means that none is given, and some programs copy the cell size into it.
    is_cell_size = any(math.isclose(abs(scale), abs(size), rel_tol=1e-2) for size in _georeference(tags)[2:])
    if is_cell_size and FINEST_HEIGHT_STEP_M <= abs(scale) < 1:
        message = _(
            "This GeoTIFF's ScaleZ of {scale:g} equals its cell size, so it is unclear whether the heights "
            "are to be multiplied by it. Check the heights in a GIS, and export the file again in metres."
        )
        raise InputError(message.format(scale=scale))
    return from_gdal if not scale or (is_cell_size and scale != 1) else (scale, offset_m)


def _stated_projection(keys: dict[str, Any], metadata: dict[str, str], crs: str | None) -> Projection:
    """Return the projection by the GeoKeys' EPSG code, `crs` or their citation. Units other than metres are refused."""
    units = {keys.get("VerticalUnitsGeoKey", METRE), keys.get("ProjLinearUnitsGeoKey", METRE)} - {0, USER_DEFINED}
    names_other_unit = re.search(r"foot|feet|\bft|cm|dm", metadata.get("unittype", ""), re.I)
    if units - {METRE} or names_other_unit or keys.get("VerticalCSTypeGeoKey") in HEIGHTS_IN_FEET:
        raise InputError(NOT_METRES)
    is_projected = keys.get("GTModelTypeGeoKey") == PROJECTED or "ProjectedCSTypeGeoKey" in keys
    code = int(keys.get("ProjectedCSTypeGeoKey" if is_projected else "GeographicTypeGeoKey", USER_DEFINED))
    if code not in (0, USER_DEFINED):
        return parse_projection(f"EPSG:{code}")
    citation = str(keys.get("PCSCitationGeoKey") or keys.get("GTCitationGeoKey") or "")
    if not is_projected and "GeogCitationGeoKey" in keys:
        citation = f'GEOGCS["{keys["GeogCitationGeoKey"]}"]'
    if not (crs or citation):
        raise InputError(NO_PROJECTION, CRS_KEY)
    return parse_projection(crs or citation)


def _georeference(tags: dict[int, Any]) -> tuple[float, float, float, float]:
    """Return x and y at the raster's origin, and a cell's width and height, all in the projection's units."""
    if matrix := tags.get(TRANSFORMATION):
        if matrix[1] or matrix[4]:
            raise InputError(_("This elevation model is rotated. Export it in degrees (EPSG:4326) from a GIS."))
        return matrix[3], matrix[7], matrix[0], -matrix[5]
    dx, dy = tags[PIXEL_SCALE][:2]
    column, row, _layer, x, y = tags[TIE_POINT][:5]
    return x - column * dx, y + row * dy, dx, dy
