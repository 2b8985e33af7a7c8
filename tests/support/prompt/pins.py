"""Runs on MicroPython as `machine`: a MAX30102 that never samples. /chip holds its pins and part id."""


class Pin:
    IN = OPEN_DRAIN = PULL_UP = 0

    def __init__(self, number, *args, **kwargs):
        if number > 39:
            raise ValueError("invalid pin")
        self.number = number

    def value(self, level=None):
        return 1


class I2C:
    def __init__(self, bus, sda, scl, freq):
        with open("/chip") as file:
            *pins, part = map(int, file.read().split())
        self.wired = pins == [sda.number, scl.number]
        self.registers = bytearray(255) + bytes([part])

    def readfrom_mem_into(self, address, register, buffer):
        if not self.wired:
            raise OSError(19)
        buffer[:] = self.registers[register : register + len(buffer)]

    def writeto_mem(self, address, register, buffer):
        self.registers[register] = buffer[0] & ~0x40 if register == 9 else buffer[0]


class ADC:
    def __init__(self, pin):
        pass


class Timer(ADC):
    def init(self, **settings):
        pass

    def deinit(self):
        pass
