/* Builds the kernel's own mappings. */
#include "mm/paging.h"

#include "arch/acpi.h"
#include "check/panic.h"

extern const char kernel_start[], kernel_writable_start[];

uint32_t kernel_directory[TABLE_ENTRIES] __attribute__((aligned(PAGE_SIZE)));
static uint32_t first_table[TABLE_ENTRIES] __attribute__((aligned(PAGE_SIZE)));

void paging_init(void)
{
    /* Small pages for the first 4 MB, so that NULL faults and the kernel's code is read-only. */
    for (uintptr_t address = PAGE_SIZE; address < TABLE_SPAN; address += PAGE_SIZE) {
        bool is_code = address >= (uintptr_t)kernel_start && address < (uintptr_t)kernel_writable_start;
        first_table[address / PAGE_SIZE] = (address | ENTRY_KERNEL) & ~(is_code ? ENTRY_WRITABLE : 0);
    }
    kernel_directory[0] = (uintptr_t)first_table | ENTRY_KERNEL;
    for (uintptr_t address = TABLE_SPAN; address < USER_START; address += TABLE_SPAN)
        kernel_directory[address / TABLE_SPAN] = address | ENTRY_KERNEL | ENTRY_LARGE;

    /* Every address space copies this directory, so the tables that change later must all exist now. */
    for (uintptr_t address = USER_END; address < STACKS_END; address += TABLE_SPAN) {
        void *table = pages_alloc(1);
        if (table == NULL)
            refuse("there is too little memory for the kernel's page tables");
        kernel_directory[address / TABLE_SPAN] = (uintptr_t)table | ENTRY_KERNEL;
    }

    if (acpi.lapic_address < STACKS_END)
        panic("the local APIC is at %p, where the kernel keeps other things", (void *)acpi.lapic_address);
    uintptr_t window = acpi.lapic_address / TABLE_SPAN;
    kernel_directory[window] = window * TABLE_SPAN | ENTRY_KERNEL | ENTRY_LARGE | ENTRY_UNCACHED;
}

void paging_turn_on(void)
{
    control_write(cr4, control_read(cr4) | CR4_LARGE_PAGES);
    control_write(cr3, kernel_directory);
    control_write(cr0, control_read(cr0) | CR0_PAGING | CR0_WRITE_PROTECT);
}
