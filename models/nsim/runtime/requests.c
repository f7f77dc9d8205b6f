#include "requests.h"

#include <inttypes.h>
#include <string.h>

enum { LIVE_MARK = 0x4D47454E };

static const uint64_t MOST_BYTES = UINT64_C(1) << 40;

// What the extensions have chosen.
static struct {
    int nic;
    int turn;
    uint64_t eager_limit;
    bool is_always_rendezvous;
    bool is_zero_copy;
    Picoseconds gap;
} manner;

void mgen_requests_start(void) {
    const NetSetup *setup = mgen_call->setup;
    manner.nic = MGEN_EACH_NIC;
    manner.eager_limit = setup->eager_limit;
    manner.is_zero_copy = setup->is_zero_copy;
    manner.gap = setup->gap;
}

int MGEN_Nic_count(void) {
    return mgen_call->setup->nics;
}

void MGEN_Use_nic(int nic) {
    mgen_call->function = __func__;
    if (nic < MGEN_EACH_NIC || nic >= MGEN_Nic_count())
        mgen_fail("there is no NIC %d; the last is %d, and 'nics' in the configuration adds more",
                  nic, MGEN_Nic_count() - 1);
    manner.nic = nic;
}

void MGEN_Use_rendezvous(int is_used) {
    manner.is_always_rendezvous = is_used != 0;
    manner.eager_limit = UINT64_MAX;
}

void MGEN_Use_zero_copy(int is_used) {
    manner.is_zero_copy = is_used != 0;
}

void MGEN_Use_gap(double seconds) {
    mgen_call->function = __func__;
    manner.gap = mgen_time_of(seconds);
}

void mgen_check_rank(const Group *group, int rank, const char *role) {
    if (rank < 0 || rank >= group->size)
        mgen_fail("its %s is rank %d, but the communicator has ranks 0 to %d", role, rank,
                  group->size - 1);
}

void mgen_check_request(const NetRequest *request) {
    if (request && request->mark != LIVE_MARK)
        mgen_fail("it was given a request that is not under way");
}

void *mgen_buffer(const void *buffer, size_t bytes) {
    if (!mgen_call->setup->has_payloads || bytes == 0)
        return NULL;
    if (!buffer)
        mgen_fail("its buffer is NULL; with --no-payload it needs none");
    return (void *)buffer;
}

static NetRequest *new_request(Envelope envelope) {
    NetRequest *request = mgen_allocate(sizeof *request);
    *request = (NetRequest){.envelope = envelope, .done_at = NET_NEVER, .mark = LIVE_MARK};
    return request;
}

// One with MPI_PROC_NULL at its other end.
static NetRequest *empty_request(void) {
    NetRequest *request = new_request((Envelope){.sender = MPI_PROC_NULL, .tag = MPI_ANY_TAG});
    request->done_at = mgen_call->clock;
    return request;
}

static NetRequest *post(NetRequest *request) {
    mgen_call->request = request;
    mgen_ask(CALL_POST);
    return request;
}

static void spend_on_copy(uint64_t bytes) {
    mgen_spend(time_of_bytes(bytes, mgen_call->setup->copy_time));
}

static uint8_t next_nic(void) {
    const int turn = manner.turn;
    manner.turn = (turn + 1) % MGEN_Nic_count();
    return (uint8_t)(manner.nic == MGEN_EACH_NIC ? turn : manner.nic);
}

NetRequest *mgen_start_send(const Channel *channel, const void *data, size_t bytes, int to) {
    mgen_spend(mgen_call->setup->overhead);
    if (to == MPI_PROC_NULL)
        return empty_request();
    if (bytes > MOST_BYTES)
        mgen_fail("a message has at most %" PRIu64 " bytes", MOST_BYTES);
    NetRequest *request = new_request((Envelope){
        .source = mgen_call->rank,
        .target = member_of(&channel->group, to),
        .sender = channel->group.rank,
        .tag = channel->tag,
        .context = channel->context,
        .bytes = bytes,
        .nic = next_nic(),
        .has_payload = data && bytes > 0,
        .is_rendezvous =
            channel->is_synchronous || manner.is_always_rendezvous || bytes > manner.eager_limit,
        .is_zero_copy = manner.is_zero_copy,
        .is_control = channel->is_control,
    });
    request->gap = manner.gap;
    if (request->envelope.has_payload)
        request->payload = memcpy(mgen_allocate(bytes), data, bytes);
    if (!manner.is_zero_copy)
        spend_on_copy(bytes);
    return post(request);
}

static Envelope wanted(const Channel *channel, int from) {
    return (Envelope){.source = from == MPI_ANY_SOURCE ? NET_ANY : member_of(&channel->group, from),
                      .target = mgen_call->rank,
                      .tag = channel->tag,
                      .context = channel->context};
}

NetRequest *mgen_start_receive(const Channel *channel, void *room, size_t bytes, int from) {
    mgen_spend(mgen_call->setup->overhead);
    if (from == MPI_PROC_NULL)
        return empty_request();
    NetRequest *request = new_request(wanted(channel, from));
    request->is_receive = true;
    request->room = room;
    mgen_call->open_receives++;
    request->room_bytes = bytes;
    return post(request);
}

static void describe(const Envelope *envelope, MPI_Status *status) {
    if (status)
        *status = (MPI_Status){envelope->sender, envelope->tag, MPI_SUCCESS, envelope->bytes};
}

// `awaited` and `others` are for messages. News of `waker` ends the sleep, or any if it is NULL.
static void sleep_until_news(const NetRequest *awaited, int others, NetRequest *waker,
                             Picoseconds alarm) {
    mgen_call->awaited = awaited;
    mgen_call->other_awaited = others;
    mgen_call->request = waker;
    mgen_call->alarm = alarm;
    mgen_ask(CALL_SLEEP);
}

void mgen_sleep(NetRequest *request, int others, Picoseconds alarm) {
    sleep_until_news(request, others, others == 0 ? request : NULL, alarm);
}

bool mgen_probe(const Channel *channel, int from, bool waits, MPI_Status *status) {
    mgen_spend(mgen_call->setup->overhead);
    if (from == MPI_PROC_NULL) {
        mgen_finish(empty_request(), status);
        return true;
    }
    NetRequest *request = new_request(wanted(channel, from));
    request->is_receive = true;
    for (;;) {
        mgen_call->request = request;
        mgen_ask(CALL_PROBE);
        if (mgen_call->found || !waits)
            break;
        // The request is never posted, so there is no news of it.
        sleep_until_news(request, 0, NULL, NET_NEVER);
    }
    const Envelope *found = mgen_call->found;
    if (found)
        describe(found, status);
    mgen_free(request, sizeof *request);
    return found;
}

static void deliver(const NetRequest *request) {
    const Envelope *envelope = &request->envelope;
    mgen_call->open_receives--;
    if (envelope->bytes > request->room_bytes)
        mgen_fail("the message from rank %d has %" PRIu64 " bytes, and would be truncated to the "
                  "%" PRIu64 " that the receive has room for",
                  envelope->source, envelope->bytes, request->room_bytes);
    if (request->payload && request->room)
        memcpy(request->room, request->payload, envelope->bytes);
    mgen_free(request->payload, envelope->bytes);
    if (!envelope->is_zero_copy)
        spend_on_copy(envelope->bytes);
}

static void release(NetRequest *request) {
    request->mark = 0;
    mgen_free(request, sizeof *request);
}

void mgen_finish(NetRequest *request, MPI_Status *status) {
    if (!request) {
        describe(&(Envelope){.sender = MPI_ANY_SOURCE, .tag = MPI_ANY_TAG}, status);
        return;
    }
    mgen_check_request(request);
    while (request->done_at > mgen_call->clock)
        mgen_sleep(request, 0, request->done_at);
    if (request->is_receive)
        deliver(request);
    describe(&request->envelope, status);
    release(request);
}

void mgen_abandon(NetRequest *request) {
    mgen_check_request(request);
    if (!request || request->is_receive)
        mgen_fail("only the request of a send can be freed");
    request->mark = 0;
    if (request->done_at == NET_NEVER)
        request->is_abandoned = true;
    else
        release(request);
}
