"""Runs on MicroPython: littlefs, as on a Pico or an ESP32, in the file `image`."""

import vfs

BLOCK = 4096


class Image:
    def __init__(self):
        self.file = open("image", "r+b")  # noqa: SIM115

    def readblocks(self, block, buffer, offset=0):
        self.file.seek(block * BLOCK + offset)
        self.file.readinto(buffer)

    def writeblocks(self, block, buffer, offset=0):
        self.file.seek(block * BLOCK + offset)
        self.file.write(buffer)

    def ioctl(self, request, argument):
        return {4: self.file.seek(0, 2) // BLOCK, 5: BLOCK}.get(request, 0)


def create(files):
    vfs.VfsLfs2.mkfs(Image())
    disk = vfs.VfsLfs2(Image())
    for path, content in files.items():
        for end in range(1, len(path)):
            if path[end] == "/":
                try:  # noqa: SIM105
                    disk.mkdir(path[:end])
                except OSError:
                    pass
        with disk.open(path, "wb") as file:
            file.write(content)


def contents(folder=""):
    disk = vfs.VfsLfs2(Image())
    found = {}
    for name, kind, *_ in disk.ilistdir(folder or "/"):
        path = f"{folder}/{name}"
        if kind == 0x4000:
            found.update(contents(path))
        else:
            with disk.open(path, "rb") as file:
                found[path] = file.read()
    return found
