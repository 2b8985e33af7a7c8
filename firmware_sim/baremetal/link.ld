/* One layout for every chip. The port gives the addresses, with PORT_MEMORY. */
ENTRY(reset)

SECTIONS
{
    .text port_flash : {
        KEEP(*(.boot))
        *(.text .text.* .rodata .rodata.* .srodata .srodata.*)
        . = ALIGN(4);
    }
    data_image = .;

    .data port_ram : AT(data_image) {
        data_start = .;
        *(.data .data.* .sdata .sdata.*)
        . = ALIGN(4);
        data_end = .;
    }
    .bss data_end (NOLOAD) : {
        bss_start = .;
        *(.bss .bss.* .sbss .sbss.* COMMON)
        . = ALIGN(4);
        bss_end = .;
    }
    stack_top = port_ram + port_ram_size;

    /DISCARD/ : { *(.ARM.exidx* .eh_frame) }
}

ASSERT(data_image + SIZEOF(.data) <= port_flash + port_flash_size, "the firmware does not fit the flash")
ASSERT(bss_end + 1536 <= stack_top, "the firmware leaves too little RAM for its stack")
