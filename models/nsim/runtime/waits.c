// MPI's waits and tests.
#include "requests.h"

static void begin(const char *function, int count, const MPI_Request *requests) {
    mgen_enter(function);
    if (count < 0)
        mgen_fail("its count is %d, below 0", count);
    for (int i = 0; i < count; i++)
        mgen_check_request(requests[i]);
    mgen_spend(mgen_call->setup->overhead);
    mgen_ask(CALL_CATCH_UP);
}

static bool is_done(const NetRequest *request) {
    return request->done_at <= mgen_call->clock;
}

static void finish(MPI_Request *request, MPI_Status *status) {
    mgen_finish(*request, status);
    *request = MPI_REQUEST_NULL;
}

static MPI_Status *status_at(MPI_Status *statuses, int index) {
    return statuses ? statuses + index : NULL;
}

static void finish_all(int count, MPI_Request *requests, MPI_Status *statuses) {
    for (int i = 0; i < count; i++)
        finish(&requests[i], status_at(statuses, i));
}

// The one that is done first, as far as is known, or MPI_UNDEFINED if all are null.
static int earliest(int count, const MPI_Request *requests, int *active) {
    int best = MPI_UNDEFINED;
    *active = 0;
    for (int i = 0; i < count; i++) {
        *active += requests[i] != MPI_REQUEST_NULL;
        if (requests[i] && (best < 0 || requests[i]->done_at < requests[best]->done_at))
            best = i;
    }
    return best;
}

static int wait_for_one(int count, const MPI_Request *requests) {
    for (;;) {
        int active = 0;
        const int index = earliest(count, requests, &active);
        if (index < 0 || is_done(requests[index]))
            return index;
        mgen_sleep(requests[index], active - 1, requests[index]->done_at);
    }
}

// Finishing takes time, so they are chosen first.
static int finish_some(int count, MPI_Request *requests, int *indices, MPI_Status *statuses) {
    int done = 0;
    bool is_any_active = false;
    for (int i = 0; i < count; i++) {
        is_any_active |= requests[i] != MPI_REQUEST_NULL;
        if (requests[i] && is_done(requests[i]))
            indices[done++] = i;
    }
    for (int i = 0; i < done; i++)
        finish(&requests[indices[i]], status_at(statuses, i));
    return is_any_active ? done : MPI_UNDEFINED;
}

static bool test_all(int count, MPI_Request *requests, MPI_Status *statuses) {
    for (int i = 0; i < count; i++) {
        if (requests[i] && !is_done(requests[i]))
            return false;
    }
    finish_all(count, requests, statuses);
    return true;
}

int MPI_Wait(MPI_Request *request, MPI_Status *status) {
    begin(__func__, 1, request);
    finish(request, status);
    return MPI_SUCCESS;
}

int MPI_Waitall(int count, MPI_Request *requests, MPI_Status *statuses) {
    begin(__func__, count, requests);
    finish_all(count, requests, statuses);
    return MPI_SUCCESS;
}

int MPI_Waitany(int count, MPI_Request *requests, int *index, MPI_Status *status) {
    MPI_Request none = MPI_REQUEST_NULL;
    begin(__func__, count, requests);
    *index = wait_for_one(count, requests);
    finish(*index < 0 ? &none : &requests[*index], status);
    return MPI_SUCCESS;
}

int MPI_Waitsome(int count, MPI_Request *requests, int *done, int *indices, MPI_Status *statuses) {
    begin(__func__, count, requests);
    wait_for_one(count, requests);
    *done = finish_some(count, requests, indices, statuses);
    return MPI_SUCCESS;
}

int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status) {
    begin(__func__, 1, request);
    *flag = test_all(1, request, status);
    return MPI_SUCCESS;
}

int MPI_Testall(int count, MPI_Request *requests, int *flag, MPI_Status *statuses) {
    begin(__func__, count, requests);
    *flag = test_all(count, requests, statuses);
    return MPI_SUCCESS;
}

int MPI_Testany(int count, MPI_Request *requests, int *index, int *flag, MPI_Status *status) {
    MPI_Request none = MPI_REQUEST_NULL;
    int active = 0;
    begin(__func__, count, requests);
    const int first = earliest(count, requests, &active);
    *flag = test_all(1, first < 0 ? &none : &requests[first], status);
    *index = *flag ? first : MPI_UNDEFINED;
    return MPI_SUCCESS;
}

int MPI_Testsome(int count, MPI_Request *requests, int *done, int *indices, MPI_Status *statuses) {
    begin(__func__, count, requests);
    *done = finish_some(count, requests, indices, statuses);
    return MPI_SUCCESS;
}

int MPI_Request_free(MPI_Request *request) {
    mgen_enter(__func__);
    mgen_abandon(*request);
    *request = MPI_REQUEST_NULL;
    return MPI_SUCCESS;
}
