"""The demonstration pier: its deck alone, with its three elements, and with the sensitivity to corrosion."""

import time
from importlib import resources

from engine.bridge import read_bridge
from engine.rating import rate
from engine.rating.trials import Trial


def main() -> None:
    bridge = read_bridge(resources.files("fixtures").joinpath("bridges", "pier.yaml").read_bytes())
    variants = (
        ("The deck alone", bridge.model_copy(update={"elements": ()})),
        ("With a bearing, a slender column and a pile cap", Trial(**dict(bridge))),
        ("With the column's sensitivity too", bridge),
    )
    print("Two spans on a pier, for seven levels and SV80")
    for title, each in variants:
        start = time.process_time()
        rate(each)
        print(f"  {title:<48} {time.process_time() - start:5.2f} s", flush=True)


if __name__ == "__main__":
    main()
