"""Save the top of a recording's report as a picture: python -m support.picture PAGE.html PICTURE.png"""

import base64
import sys
from pathlib import Path

from .browser import chromium

if __name__ == "__main__":
    page, picture = map(Path, sys.argv[1:])
    with chromium() as browser:
        browser.open(page)
        width, height = browser.run(
            "return timeline.then(() => [innerWidth, waveform.parentNode.getBoundingClientRect().bottom + 9])"
        )
        clip = {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}
        shot = browser.driver.execute_cdp_cmd("Page.captureScreenshot", {"clip": clip})
    picture.write_bytes(base64.b64decode(shot["data"]))
