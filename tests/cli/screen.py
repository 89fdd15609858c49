"""Gmsh's real window under Xvfb: its pixels, and the mouse."""
import os
import re
import subprocess
import time
from contextlib import contextmanager

import numpy as np

from harness import PROGRAM, preloading

BUTTON = (127, 182, 191)  # the colour of the buttons that run a command


class Screen:
    def __init__(self, folder, display, commands):
        self.folder, self.display, self.commands, self.open = folder, display, commands, 0

    def pixels(self):
        """Rows of red, green and blue, from the XWD file that Xvfb draws in."""
        data = (self.folder / "Xvfb_screen0").read_bytes()
        width, height = np.frombuffer(data, ">u4", 2, 16).astype(int)
        drawn = np.frombuffer(data[-4 * width * height:], np.uint8)
        return drawn.reshape(height, -1, 4)[..., 2::-1]

    def send(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=dict(os.environ, DISPLAY=self.display),
                       check=True)

    def click(self, x, y):
        self.send("mousemove", x, y, "click", 1, "mousemove", 300, 5)

    def runs(self, x, colour):
        """The middles of the stretches of this colour, down the column x, that are a line high."""
        edges = np.flatnonzero(np.diff((self.pixels()[:, x] == colour).all(axis=1), prepend=False,
                                       append=False)).reshape(-1, 2)
        return [(top + end) // 2 for top, end in edges if 10 <= end - top <= 60]

    def folders(self):
        """Of the commands, by the edge of the box that opens each: none while the tree is half
        drawn, since one would be taken for another."""
        boxes = self.runs(30, (50, 50, 50))
        return boxes if len(boxes) == self.commands else []

    def press(self, x, colour, ending, button=0):
        """Presses one of the buttons of this colour, again if the click was lost. Returns what
        Gmsh prints from then on, once that holds `ending`."""
        path = self.folder / "printed"
        start = len(path.read_text())

        def is_heard():
            self.click(150, wait_for(lambda: self.runs(x, colour)[button:])[0])
            return wait_for(lambda: path.read_text()[start:], patience=10)

        wait_for(is_heard)
        wait_for(lambda: re.search(ending, path.read_text()[start:]))
        return path.read_text()[start:]

    def toggle(self, folder, is_open):
        """A click is lost if the tree is being built."""
        self.click(35, wait_for(self.folders)[folder])
        return wait_for(lambda: bool(self.runs(300, BUTTON)) == is_open, patience=3)

    def run(self, folder, button=0):
        """Opens a command's folder in place of the open one, and presses a button in it."""
        for position, is_open in [(self.open, False), (folder, True)] * (folder != self.open):
            wait_for(lambda: self.toggle(position, is_open))
        self.open = folder
        return self.press(300, BUTTON, r"Done running Plugin|Done reading .*menu\.geo", button)


def wait_for(look, patience=None):
    """With no `patience`, in seconds, waiting in vain is a failure."""
    deadline = time.monotonic() + (patience or 60)
    while not (found := look()) and time.monotonic() < deadline:
        time.sleep(0.03)
    assert found or patience
    return found


@contextmanager
def opened(folder, arguments, commands, preload):
    """What Gmsh prints goes to the file "printed"."""
    reading, writing = os.pipe()
    with subprocess.Popen(["Xvfb", "-displayfd", str(writing), "-screen", "0", "1200x750x24",
                           "-fbdir", folder],
                          pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        os.close(writing)
        with os.fdopen(reading) as pipe:
            display = ":" + pipe.readline().strip()
        environment = preloading(*preload, DISPLAY=display, HOME=str(folder),
                                 PATH=f"{PROGRAM.parent}:/usr/bin:/bin")
        start = "General.GraphicsPositionX=0; General.GraphicsPositionY=0; General.Terminal=1;"
        with open(folder / "printed", "w") as printed, subprocess.Popen(
                ["/usr/bin/gmsh", "-string", start, *arguments], cwd=folder, env=environment,
                stdout=printed, stderr=printed) as window:
            try:
                yield Screen(folder, display, commands)
            finally:
                window.kill()
                server.terminate()
