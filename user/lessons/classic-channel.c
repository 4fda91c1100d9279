/* Message passing: threads share a channel and nothing else.
 *
 * The channel holds one message. Only the server touches `total`, so that needs no lock.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

#define CLIENTS 2

struct channel {
    sem_t empty, full;
    int message;
};

static struct channel deposits;

static void channel_send(struct channel *channel, int message)
{
    sem_wait(&channel->empty);
    channel->message = message;
    sem_post(&channel->full);
}

static int channel_receive(struct channel *channel)
{
    sem_wait(&channel->full);
    int message = channel->message;
    sem_post(&channel->empty);
    return message;
}

static void *client(void *unused)
{
    channel_send(&deposits, 10);
    channel_send(&deposits, 5);
    return unused;
}

static void *server(void *unused)
{
    int total = 0;
    for (int i = 0; i < 2 * CLIENTS; i++)
        total += channel_receive(&deposits);
    printf("the total is %d\n", total);
    assert(total == 15 * CLIENTS);
    return unused;
}

int main(void)
{
    sem_init(&deposits.empty, 0, 1);
    sem_init(&deposits.full, 0, 0);
    thread_start(server, 0);
    threads_start(client, CLIENTS);
    threads_join();
}
