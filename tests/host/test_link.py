"""The framing of the link, against lib/abi/link.h."""
import random
import re

from harness import ROOT
from latchkey_tool import link


def test_constants_are_those_of_the_header():
    header = (ROOT / "lib/abi/link.h").read_text()
    for name in ("HELLO", "STDOUT", "STDERR", "REPORT", "WANT", "STATUS", "INPUT", "INTERRUPT", "TIMEOUT"):
        assert f"LINK_{name} = '{getattr(link, name)}'" in header
    for name in ("ESCAPE", "BEGIN", "END"):
        assert re.search(rf"LINK_{name} +0x{getattr(link, name).hex().upper()}", header)


def test_frames_survive_any_cutting():
    generator = random.Random(1)
    for _ in range(300):
        frames = [(generator.choice("12R"), bytes(generator.choices(b"a\0\xdd\xde\xdf\xfd\xfe\xff", k=length)))
                  for length in generator.choices(range(12), k=5)]
        data = b"".join(link.frame_encode(*frame) for frame in frames)
        cuts = [0, *sorted(generator.choices(range(len(data)), k=6)), len(data)]
        decoder = link.FrameDecoder()
        assert [frame for start, end in zip(cuts, cuts[1:]) for frame in decoder.feed(data[start:end])] == frames


def test_a_panic_can_cut_a_frame_short():
    decoder = link.FrameDecoder()
    assert decoder.feed(b"early\xfe1hal\xfd\xfeRpanic\xff") == [("1", b"hal"), ("R", b"panic")]
    assert decoder.preamble == b"early"
