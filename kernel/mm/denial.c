/* Counts allocations down to the one that is to fail. */
#include "mm/denial.h"

#include "sync/spinlock.h"

_Atomic uint32_t denial_countdown;

static struct spinlock denial_lock = SPINLOCK_INIT("denied allocations"); /* guards these, and changes to the above */
static bool denial_lasts;
static int denied_count;

int denial_set(uint32_t nth, bool lasts)
{
    spinlock_acquire(&denial_lock);
    int earlier = denied_count;
    denial_countdown = nth;
    denial_lasts = lasts;
    denied_count = 0;
    spinlock_release(&denial_lock);
    return earlier;
}

bool denial_count_allocation(void)
{
    spinlock_acquire(&denial_lock);
    bool is_denied = denial_countdown == 1;
    denied_count += is_denied;
    if (denial_countdown > 1 || (is_denied && !denial_lasts))
        denial_countdown--;
    spinlock_release(&denial_lock);
    return is_denied;
}
