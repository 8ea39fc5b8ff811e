"""Finding the traces in a SEG-Y file, whose binary header may be wrong about them."""

import re
from collections.abc import Iterator
from dataclasses import replace

from pyport.errors import InputError
from pyport.io.segy_su import binary_header as bh
from pyport.io.segy_su.decoding import Overrides
from pyport.io.segy_su.headers import FILE_BYTES, TEXT_BYTES, TRACE_BYTES, decode_text
from pyport.io.segy_su.records import RECOVER, Records, recovered_remark
from pyport.io.segy_su.samples import FIXED_POINT, FLOAT64, FORMATS, INT8, INT16

_MOST_EXTENDED = 32767
_END_TEXT = re.compile(r"\(\(\s*SEG\s*:\s*EndText\s*\)\)", re.IGNORECASE)
# The usual format of each size. FIXED_POINT stands for four bytes whose kind is still to be told.
_USUAL_FORMATS = (INT8, INT16, FIXED_POINT, FLOAT64)


def find_records(
    whole: Records, binary: bytes, overrides: Overrides, remarks: list[str]
) -> tuple[Records, int]:
    """Return the records, and the number of bytes of extended text headers.

    ``whole`` takes everything after the binary header for traces of the stated length and format.
    """
    count = bh.get(binary, bh.EXTENDED)
    extended = TEXT_BYTES * (_count_to_end_text(whole) if count == -1 else count)
    stated = replace(whole, offset=FILE_BYTES + extended)
    is_revision_two = bh.get(binary, bh.REVISION) == 2
    stated = _revision_two(stated, binary) if is_revision_two else stated
    found = _only_layout(stated, overrides)
    if is_revision_two and bh.get(binary, bh.TRAILERS) and not (found and _is_whole(found)):
        found = _only_layout(_without_trailers(stated, binary), overrides)
    if found is None:
        raise _beyond_the_file(stated, binary)
    remarks += _differences(stated, found, count)
    if is_revision_two:
        if found.header_bytes > TRACE_BYTES or found.end < whole.end:
            remarks.append("its trace header extensions and trailers are not read or copied")
        found = _counted(found, bh.get(binary, bh.TRACES), whole.end, overrides.recover, remarks)
    remarks += found.check_end(overrides.recover)
    room = found.offset - FILE_BYTES
    return found, min(max(extended, 0), room) if found.offset == stated.offset else room


def _beyond_the_file(stated: Records, binary: bytes) -> InputError:
    count = bh.get(binary, bh.EXTENDED)
    if count == -1:
        return InputError(
            f"{stated.name} leaves its number of extended text headers open, but no "
            f"((SEG: EndText)) closes them in its {stated.end} bytes"
        )
    if 0 <= TEXT_BYTES * count <= stated.end - FILE_BYTES:
        return InputError(
            f"{stated.name} states a first trace at byte {stated.offset + 1} and "
            f"{bh.get(binary, bh.TRAILERS)} trailers, which do not fit its {stated.end} bytes"
        )
    return InputError(
        f"{stated.name} states {count} extended text headers: expected at least "
        f"{FILE_BYTES + TEXT_BYTES * abs(count)} bytes, found {stated.end}"
    )


def _count_to_end_text(whole: Records) -> int:
    """Return the number of extended headers up to the one that closes them, or else -1."""
    for number in range(min((whole.end - FILE_BYTES) // TEXT_BYTES, _MOST_EXTENDED)):
        raw = whole.read(FILE_BYTES + number * TEXT_BYTES, TEXT_BYTES).tobytes()
        if any(_END_TEXT.search(raw.decode(encoding)) for encoding in ("latin-1", "cp037")):
            return number + 1
    return -1


def _end_of_text(records: Records) -> int:
    """Return the first byte after the extended headers, going by what looks like text."""
    offset = FILE_BYTES
    while offset + TEXT_BYTES <= records.end:
        card = decode_text(records.read(offset, 80).tobytes())
        if not re.fullmatch(r"[ -~\r\n\t]{8,}\0*", card):
            break
        offset += TEXT_BYTES
    return offset


def _revision_two(records: Records, binary: bytes) -> Records:
    # Some writers of revision 2.0 fill the field as 2.1 does.
    extra = bh.get(binary, (3507, "H")) or bh.get(binary, bh.extra_headers_field(binary))
    return replace(
        records,
        offset=bh.get(binary, bh.FIRST_TRACE) or records.offset,
        samples=bh.get(binary, bh.LONG_SAMPLES) or records.samples,
        header_bytes=TRACE_BYTES * (1 + extra),
    )


def _is_whole(records: Records) -> bool:
    return records.fits and records.confirmed


def _without_trailers(records: Records, binary: bytes) -> Records:
    trailers, traces = bh.get(binary, bh.TRAILERS), bh.get(binary, bh.TRACES)
    if trailers > 0:
        return replace(records, end=records.end - TEXT_BYTES * trailers)
    # Their number is open, so only that of the traces tells where they begin.
    end = records.offset + traces * records.size
    return replace(records, end=min(end, records.end)) if traces else records


def _only_layout(stated: Records, overrides: Overrides) -> Records | None:
    """Take what the binary header states, unless exactly one other layout fits the file.

    None means that the stated traces would lie outside the file, and nothing else fits.
    """
    is_inside = FILE_BYTES <= stated.offset <= stated.end
    offsets = {_end_of_text(stated), stated.offset} if is_inside else {_end_of_text(stated)}
    # The earliest start comes first, since a wrong count of text headers can skip whole traces.
    placings = [replace(stated, offset=offset) for offset in sorted(offsets)]
    for placed in placings:
        if found := _confirmed(placed, overrides):
            return found
    # One trace, or headers that state no length: only the file's size can tell.
    if is_inside and stated.fits:
        return stated
    fitting = {each for each in placings if each.fits}
    fitting |= {each for each in map(_resized, placings) if each.fits and each.agrees}
    if len(fitting) == 1:
        return fitting.pop()
    if not is_inside:
        return None
    return stated if stated.samples else _resized(stated)


def _resized(records: Records) -> Records:
    return replace(records, samples=records.stated_samples(0))


def _confirmed(stated: Records, overrides: Overrides) -> Records | None:
    """Return the size of record that leads from header to header, if there is one."""
    found = [each for each in dict.fromkeys(_variants(stated, overrides)) if each.confirmed]
    # The trace headers of a cropped file often all keep their old length.
    if stated not in found and stated.repeats:
        found.append(stated)
    # A multiple of the true size also leads to headers, by skipping traces.
    found = [
        each
        for each in found
        if not any(other.size < each.size and each.size % other.size == 0 for other in found)
    ]
    if stated in found:
        return stated
    if len(found) > 1:
        sizes = " or ".join(str(FORMATS[each.code].size) for each in found)
        raise InputError(
            f"{stated.name} does not fit its binary header, and could hold samples of {sizes} "
            "bytes; give the true code with --sample-format"
        )
    return found[0] if found else None


def _variants(stated: Records, overrides: Overrides) -> Iterator[Records]:
    """Yield the stated layout, and those that differ from it in one claim of the binary header."""
    yield stated
    yield _resized(stated)
    yield replace(stated, header_bytes=TRACE_BYTES)
    for code in () if overrides.sample_format else _USUAL_FORMATS:
        if FORMATS[code].size != FORMATS[stated.code].size:
            yield replace(stated, code=code)


def _differences(stated: Records, found: Records, count: int) -> Iterator[str]:
    if found.offset != stated.offset:
        yield (
            f"the binary header puts the traces after {count} extended text headers, at byte "
            f"{stated.offset + 1}; they fit the file from byte {found.offset + 1}, and are read so"
        )
    if found.header_bytes != stated.header_bytes:
        yield "the binary header states trace header extensions, but the traces have none"
    if found.samples != stated.samples:
        yield (
            f"the binary header states {stated.samples} samples a trace; "
            f"the {found.samples} of the trace headers fit the file and are used"
        )


def _counted(
    records: Records, traces: int, size: int, recover: bool, remarks: list[str]
) -> Records:
    """Hold the records to the number of traces that revision 2 states, in a file of this size."""
    if traces in (0, records.count):
        return records
    if traces < records.count and records.confirmed:
        remarks.append(f"it states {traces} traces, but holds {records.count}; all are read")
        return records
    if traces > records.count > 0 and recover:
        remarks.append(recovered_remark(records.count, records.spare))
        return replace(records, end=records.end - records.spare)
    expected = records.offset + traces * records.size + size - records.end
    raise InputError(
        f"{records.name} states {traces} traces of {records.size} bytes: "
        f"expected {expected} bytes, found {size}"
        + (f"; {RECOVER}" if traces > records.count > 0 else "")
    )
