#include "blocks.h"

#include <pthread.h>
#include <stdlib.h>

/* A block whose rows grow past this waits for its turn, and then writes as it goes. */
enum { HELD_BYTES = 1 << 22, LEAST_SHARED_BLOCK = 64 };

typedef struct block_relay {
    cli_job *job;
    const places *all;
    size_t block_size;
    void (*work)(cli_block *block);
    cli_block model;

    pthread_mutex_t lock; /* guards what follows */
    pthread_cond_t turn_changed;
    size_t next; /* the first place that no thread has taken */
    size_t turn; /* the first place that is not yet written */
    size_t outside_count;
} block_relay;

static void write_in_turn(cli_block *block) {
    block_relay *relay = block->relay;
    pthread_mutex_lock(&relay->lock);
    while (relay->turn != block->part.first) pthread_cond_wait(&relay->turn_changed, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
    if (block->rows) write_rows(&relay->job->out, block->rows);
}

void start_block_row(cli_block *block, size_t index, tv_status status) {
    put_place(block->rows, block->job, &block->part, index);
    tv_rows_word(block->rows, tv_status_name(status));
}

void end_block_row(cli_block *block, tv_shape shape) {
    tv_rows_end(block->rows, shape);
    if (block->rows->text.size >= HELD_BYTES) write_in_turn(block);
}

static bool take_block(block_relay *relay, cli_block *block) {
    pthread_mutex_lock(&relay->lock);
    const size_t first = relay->next, left = relay->all->count - first;
    const size_t count = left < relay->block_size ? left : relay->block_size;
    relay->next += count;
    pthread_mutex_unlock(&relay->lock);
    if (!count) return false;
    block->part = take_slice(relay->job, relay->all, first, count);
    block->outside_count = 0;
    return true;
}

static void finish_block(block_relay *relay, cli_block *block) {
    write_in_turn(block);
    const size_t done = block->part.first + block->part.count;
    show_progress(NULL, (double)done / (double)relay->all->count);
    pthread_mutex_lock(&relay->lock);
    relay->turn = done;
    relay->outside_count += block->outside_count;
    pthread_cond_broadcast(&relay->turn_changed);
    pthread_mutex_unlock(&relay->lock);
    free_slice(&block->part);
}

static void *work_on_blocks(void *user) {
    block_relay *relay = user;
    tv_rows rows = {.layout = &relay->job->out.layout};
    cli_block block = relay->model;
    block.rows = relay->job->out.rows ? &rows : NULL;
    while (take_block(relay, &block)) {
        relay->work(&block);
        finish_block(relay, &block);
    }
    tv_polygons_free(block.polygons);
    tv_buffer_free(&rows.text);
    return NULL;
}

/* Threads that cannot start leave their blocks to the others. */
static void work_on_threads(block_relay *relay, size_t count) {
    pthread_t *threads = allocate(count, sizeof *threads);
    size_t started = 0;
    while (started + 1 < count && !pthread_create(&threads[started], NULL, work_on_blocks, relay))
        started++;
    work_on_blocks(relay);
    while (started) pthread_join(threads[--started], NULL);
    free(threads);
}

void run_blocks(cli_job *job, const places *all, size_t most, void (*work)(cli_block *block),
                const void *user) {
    block_relay relay = {.job = job, .all = all, .work = work, .block_size = most};
    relay.model = (cli_block){
        .job = job, .user = user, .run = job->run, .picture = job->out.picture, .relay = &relay};
    relay.model.run.progress = NULL;
    size_t workers = 1;
    if (!job->out.picture && all->count > LEAST_SHARED_BLOCK) {
        workers = (size_t)thread_count(job);
        const size_t share = LEAST_SHARED_BLOCK + all->count / (8 * workers);
        if (share < most) relay.block_size = share;
        const size_t block_count = (all->count - 1) / relay.block_size + 1;
        if (block_count < workers) workers = block_count;
        relay.model.run.threads = 1;
    }
    if (pthread_mutex_init(&relay.lock, NULL) || pthread_cond_init(&relay.turn_changed, NULL))
        fail("out of memory");
    start_progress(job->verb->name);
    work_on_threads(&relay, workers);
    pthread_cond_destroy(&relay.turn_changed);
    pthread_mutex_destroy(&relay.lock);
    record_outside(job, all, relay.outside_count);
}
