/* Finds the CPUs, the power-management timer and the off switch in the ACPI tables. */
#include "arch/acpi.h"

#include "base/string.h"
#include "check/panic.h"

enum { EBDA_SEGMENT_ADDRESS = 0x40E, BIOS_START = 0xE0000, BIOS_END = 0x100000, ROOT_POINTER_SIZE = 20 };

/* Offsets in the root pointer and in the tables. */
enum {
    ROOT_POINTER_RSDT = 16,
    TABLE_LENGTH = 4,
    TABLE_BODY = 36,
    MADT_LAPIC_ADDRESS = 36,
    MADT_ENTRIES = 44,
    FADT_DSDT = 40,
    FADT_PM1A_CONTROL = 64,
    FADT_TIMER = 76,
};

enum { MADT_TYPE_CPU = 0, MADT_CPU_ENABLED = 1 };
enum { AML_BYTE_PREFIX = 0x0A, AML_PACKAGE = 0x12, SLEEP_TYPE_SHIFT = 10, SLEEP_ENABLE = 1 << 13 };

struct acpi_facts acpi;

static uint32_t word_at(const uint8_t *table, size_t offset)
{
    return *(const uint32_t *)(table + offset);
}

static bool checksum_is_right(const uint8_t *bytes, size_t length)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += bytes[i];
    return sum == 0;
}

static const uint8_t *find_root_pointer(uintptr_t start, uintptr_t end)
{
    for (const uint8_t *at = (const uint8_t *)start; at < (const uint8_t *)end; at += 16)
        if (*at == 'R' && memcmp(at, "RSD PTR ", 8) == 0 && checksum_is_right(at, ROOT_POINTER_SIZE))
            return at;
    return NULL;
}

static const uint8_t *find_table(const uint8_t *root, const char *signature)
{
    for (size_t offset = TABLE_BODY; offset + 4 <= word_at(root, TABLE_LENGTH); offset += 4) {
        const uint8_t *table = (const uint8_t *)word_at(root, offset);
        if (memcmp(table, signature, 4) == 0 && checksum_is_right(table, word_at(table, TABLE_LENGTH)))
            return table;
    }
    panic("the firmware has no ACPI table %s", signature);
}

static void read_cpus(const uint8_t *madt)
{
    acpi.lapic_address = word_at(madt, MADT_LAPIC_ADDRESS);
    const uint8_t *end = madt + word_at(madt, TABLE_LENGTH);
    /* An entry is a type and a length; for a CPU, an ACPI id, the APIC id and flags follow. */
    for (const uint8_t *entry = madt + MADT_ENTRIES; entry < end && entry[1] != 0; entry += entry[1])
        if (entry[0] == MADT_TYPE_CPU && (entry[4] & MADT_CPU_ENABLED) && acpi.cpu_count < CPU_LIMIT)
            acpi.apic_ids[acpi.cpu_count++] = entry[3];
}

/* The command for "off" is the first number in the package _S5_, which is short enough to find without running AML. */
static void read_off_switch(const uint8_t *fadt)
{
    const uint8_t *dsdt = (const uint8_t *)word_at(fadt, FADT_DSDT);
    for (const uint8_t *at = dsdt + TABLE_BODY; at + 9 <= dsdt + word_at(dsdt, TABLE_LENGTH); at++) {
        if (*at == '_' && memcmp(at, "_S5_", 4) == 0 && at[4] == AML_PACKAGE) {
            /* The package's length takes 1 to 4 bytes, as its top two bits say, and a count of elements follows. */
            const uint8_t *first = at + 7 + (at[5] >> 6);
            uint8_t type = first[0] == AML_BYTE_PREFIX ? first[1] : first[0];
            acpi.power_port = (uint16_t)word_at(fadt, FADT_PM1A_CONTROL);
            acpi.power_off_command = (uint16_t)(type << SLEEP_TYPE_SHIFT | SLEEP_ENABLE);
            return;
        }
    }
}

void acpi_read(void)
{
    const uint16_t *volatile ebda_segment = (const uint16_t *)EBDA_SEGMENT_ADDRESS;
    uintptr_t ebda = (uintptr_t)*ebda_segment << 4;
    const uint8_t *pointer = find_root_pointer(ebda, ebda + 1024);
    if (pointer == NULL)
        pointer = find_root_pointer(BIOS_START, BIOS_END);
    if (pointer == NULL)
        panic("the firmware has no ACPI tables, which Latchkey needs to find its CPUs and its clock");

    const uint8_t *root = (const uint8_t *)word_at(pointer, ROOT_POINTER_RSDT);
    read_cpus(find_table(root, "APIC"));
    const uint8_t *fadt = find_table(root, "FACP");
    read_off_switch(fadt);
    acpi.timer_port = (uint16_t)word_at(fadt, FADT_TIMER);
    if (acpi.timer_port == 0)
        panic("the machine has no ACPI timer");
}
