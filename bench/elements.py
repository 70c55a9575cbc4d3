"""The demonstration pier: its deck alone, with its three elements, and with the sensitivity to corrosion."""

import time
from importlib import resources

from engine.bridge import read_bridge
from engine.rating import rate


def main() -> None:
    bridge = read_bridge(resources.files("fixtures").joinpath("bridges", "pier.yaml").read_bytes())
    variants = (
        ("The deck alone", bridge.model_copy(update={"elements": ()}), True),
        ("With a bearing, a column and a pile cap, no detail", bridge, False),
        ("The same, with the whole result", bridge, True),
    )
    print("Two spans on a pier, for seven levels and SV80")
    for title, each, detail in variants:
        start = time.process_time()
        rate(each, detail=detail)
        print(f"  {title:<48} {time.process_time() - start:5.2f} s", flush=True)


if __name__ == "__main__":
    main()
