/* The module's face. The first rank broadcasts an order, every rank carries it out, and all then
 * agree on how it went. MPI and PETSc have global state, so there is some here, under a lock. */
#include "system.h"

#include "base/blas.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LONGEST_OPTIONS = 4096 };

enum { SHARE_TAG, FAILURE_TAG };

/* Seconds that a rank which has failed waits for the others, and then to hear of earlier ones. */
static const double patience = 4, time_to_hear = 1;

typedef struct order {
  enum { CREATE, SOLVE, CORRECT, DESTROY, DISMISS } verb;
  fg_petsc_solver solver;
  char options[LONGEST_OPTIONS];
} order;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
  int rank, size;
  MPI_Comm world; /* apart from PETSc's, whose calls a failure may have left unmatched */
  void (*give_up)(const char *message); /* NULL unless the program has joined */
  bool owns_petsc;
} team = {.size = 1};

/* Sleeps where MPI would spin, which leaves the cores to the ranks that have work. */
static bool wait_for(MPI_Request *request, double seconds) {
  const double began = fg_seconds(), brief = 1e-3;
  for (int is_done = 0;;) {
    MPI_Test(request, &is_done, MPI_STATUS_IGNORE);
    const double waited = fg_seconds() - began;
    if (is_done || waited > seconds) return is_done;
    if (waited > brief) nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * brief)}, NULL);
  }
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test completes these requests
static void broadcast(order *given) {
  MPI_Request request;
  if (team.size == 1) return;
  MPI_Ibcast(given, sizeof *given, MPI_BYTE, 0, team.world, &request);
  wait_for(&request, INFINITY);
}

/* For a rank that has failed where others have not, and are waiting for it within PETSc. It tells
 * the later ranks, so that only the first such one speaks. */
static void fail_alone(MPI_Request *agreement, const fg_context *context) {
  char message[sizeof context->message + 32];
  int is_later;
  for (int rank = team.rank + 1; rank < team.size; rank++) {
    MPI_Request notice;
    MPI_Isend(NULL, 0, MPI_BYTE, rank, FAILURE_TAG, team.world, &notice);
    MPI_Request_free(&notice);
  }
  if (wait_for(agreement, time_to_hear)) return;
  MPI_Iprobe(MPI_ANY_SOURCE, FAILURE_TAG, team.world, &is_later, MPI_STATUS_IGNORE);
  snprintf(message, sizeof message, "on rank %d: %s", team.rank, context->message);
  if (!is_later) team.give_up(message);
  wait_for(agreement, INFINITY);
}

/* Every rank gets the status and the message of the first that failed. */
static fg_status agree(fg_status status, fg_context *context) {
  if (team.size == 1) return status;
  MPI_Request request;
  int first = status == FG_OK ? team.size : team.rank;
  MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, team.world, &request);
  if (!wait_for(&request, status == FG_OK ? INFINITY : patience)) fail_alone(&request, context);
  if (first == team.size) return FG_OK;
  MPI_Bcast(&status, sizeof status, MPI_BYTE, first, team.world);
  MPI_Bcast(context->message, sizeof context->message, MPI_CHAR, first, team.world);
  return status;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

/* Keeps the first message of an error, in place of PETSc's traceback. */
static PetscErrorCode note_error(MPI_Comm world, int line, const char *function, const char *file,
                                 PetscErrorCode code, PetscErrorType type, const char *message,
                                 void *data) {
  (void)world, (void)line, (void)file, (void)type;
  petsc_system *system = data;
  if (system->status == FG_OK && code == PETSC_ERR_MEM)
    system->status = fg_fail(system->context, FG_NO_MEMORY,
                             "out of memory in PETSc; use more machines, or a coarser mesh");
  if (system->status == FG_OK)
    system->status = fg_fail(system->context, FG_FAILED,
                             "PETSc has failed in %s: %s; check its options, or try another solver",
                             function, message ? message : "no reason is given");
  return code;
}

static void finish_petsc(void) {
  if (team.owns_petsc && !PetscFinalizeCalled) PetscFinalize();
}

static void finish_mpi(void) {
  int has_ended;
  MPI_Finalized(&has_ended);
  if (has_ended) return;
  finish_petsc();
  MPI_Finalize();
}

/* Without a launcher, Open MPI needs neither its daemon nor a network. */
static void start_mpi_alone(void) {
  if (!getenv("PMIX_RANK") && !getenv("PMI_RANK")) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
    setenv("OMPI_MCA_pml", "ob1", false);
    setenv("OMPI_MCA_btl", "self", false);
  }
  MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &(int){0});
  atexit(finish_mpi);
}

/* A host may have started MPI, or PETSc too. Its signals stay its own. */
static fg_status start_petsc(fg_context *context) {
  int has_begun, has_ended;
  MPI_Initialized(&has_begun);
  MPI_Finalized(&has_ended);
  if (has_ended)
    return fg_fail(context, FG_FAILED, "this process has ended MPI, which cannot start again");
  if (PetscInitializeCalled) return FG_OK;
  if (!has_begun) start_mpi_alone();
  if (!team.give_up) PETSC_COMM_WORLD = MPI_COMM_SELF;
  if (PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) || PetscInitializeNoArguments())
    return fg_fail(context, FG_FAILED, "PETSc cannot start; check PETSC_OPTIONS and .petscrc");
  team.owns_petsc = true;
  return FG_OK;
}

/* The first rank makes each share in turn, and its own last. */
static PetscErrorCode deal(petsc_system *system, const fg_engine *engine, fg_share **share) {
  if (!engine) {
    MPI_Status sent;
    int words;
    PetscCallMPI(MPI_Probe(0, SHARE_TAG, team.world, &sent));
    PetscCallMPI(MPI_Get_count(&sent, MPI_DOUBLE, &words));
    *share = fg_take(&system->pool, words, sizeof(double));
    CALL_CORE(system, fg_pool_check(&system->pool, system->context));
    PetscCallMPI(MPI_Recv(*share, words, MPI_DOUBLE, 0, SHARE_TAG, team.world, MPI_STATUS_IGNORE));
  }
  for (int rank = team.size - 1; engine && rank >= 0; rank--) {
    fg_pool_free(&system->pool);
    CALL_CORE(system, fg_share_make(&engine->sharing, rank, &system->pool, share, system->context));
    if ((*share)->words > INT_MAX)
      CALL_CORE(system, fg_fail(system->context, FG_NO_MEMORY,
                                "a rank's elements take over 16 GB; use more ranks"));
    if (rank > 0)
      PetscCallMPI(MPI_Send(*share, (int)(*share)->words, MPI_DOUBLE, rank, SHARE_TAG, team.world));
  }
  return 0;
}

static PetscErrorCode set_up(petsc_system *system, const order *given, fg_engine *engine) {
  fg_share *share = NULL;
  PetscCall(deal(system, engine, &share));
  PetscCall(system_read_options(system, given->solver, given->options));
  PetscCall(system_create(system, given->solver, share));
  if (engine) engine->iterates = system->iterates;
  return 0;
}

/* Between the first rank's whole vector and each rank's own rows. */
static PetscErrorCode move_rows(petsc_system *system, fg_engine *engine, Vec vector, bool gathers) {
  PetscScalar *own;
  PetscInt rows;
  double *whole = engine ? engine->vector : NULL;
  const int *first = engine ? engine->sharing.first_row : NULL;
  int *counts = fg_take(&system->pool, team.size, sizeof *counts);
  CALL_CORE(system, fg_pool_check(&system->pool, system->context));
  for (int rank = 0; first && rank < team.size; rank++)
    counts[rank] = first[rank + 1] - first[rank];
  PetscCall(VecGetLocalSize(vector, &rows));
  PetscCall(VecGetArray(vector, &own));
  PetscCallMPI(gathers ? MPI_Gatherv(own, rows, MPI_DOUBLE, whole, counts, first, MPI_DOUBLE, 0,
                                     system->world)
                       : MPI_Scatterv(whole, counts, first, MPI_DOUBLE, own, rows, MPI_DOUBLE, 0,
                                      system->world));
  fg_pool_free(&system->pool);
  return VecRestoreArray(vector, &own);
}

static PetscErrorCode solve_rows(petsc_system *system, const order *given, fg_engine *engine) {
  PetscCall(move_rows(system, engine, system->loads, false));
  PetscCall(system_solve(system, given->verb == CORRECT, engine ? &engine->iterations : &(int){0}));
  PetscCall(move_rows(system, engine, system->moved, true));
  return engine ? system_list_unused(system, engine->options, engine->unused, sizeof engine->unused)
                : 0;
}

/* `engine` is NULL on all ranks but the first. */
static fg_status carry_out(petsc_system *system, const order *given, fg_engine *engine,
                           fg_context *context) {
  system->context = context;
  system->status = given->verb == CREATE ? start_petsc(context) : FG_OK;
  if (system->status == FG_OK && given->verb == CREATE && PetscOptionsCreate(&system->options))
    system->status = fg_no_memory(context);
  if (!system->options) return agree(system->status, context);
  system->world = team.give_up ? MPI_COMM_WORLD : MPI_COMM_SELF;
  PetscPushErrorHandler(note_error, system);
  PetscOptionsPush(system->options);
  PetscErrorCode code = 0;
  if (given->verb == DESTROY)
    system_free(system);
  else
    code = (given->verb == CREATE ? set_up : solve_rows)(system, given, engine);
  if (code && system->status == FG_OK)
    system->status = fg_fail(context, FG_FAILED, "PETSc has failed with the code %d", code);
  PetscOptionsPop();
  PetscPopErrorHandler();
  if (given->verb == DESTROY) PetscOptionsDestroy(&system->options);
  return agree(system->status, context);
}

static fg_status command(fg_engine *engine, order *given, fg_context *context) {
  pthread_mutex_lock(&lock);
  broadcast(given);
  const fg_status status = carry_out(engine->system, given, engine, context);
  pthread_mutex_unlock(&lock);
  return status;
}

static fg_status create(fg_engine *engine, fg_context *context) {
  order given = {CREATE, .solver = engine->solver};
  if (snprintf(given.options, LONGEST_OPTIONS, "%s", engine->options) >= LONGEST_OPTIONS)
    return fg_fail(context, FG_BAD_OPTION,
                   "petsc-options: there may be %d bytes; put more in a file, for -options_file",
                   LONGEST_OPTIONS - 1);
  engine->system = fg_take_zeroed(&engine->sharing.pool, 1, sizeof *engine->system);
  return engine->system ? command(engine, &given, context) : fg_no_memory(context);
}

static fg_status solve(fg_engine *engine, bool is_correction, fg_context *context) {
  return command(engine, &(order){.verb = is_correction ? CORRECT : SOLVE}, context);
}

static void destroy(fg_engine *engine) {
  command(engine, &(order){.verb = DESTROY}, &(fg_context){0});
}

static void dismiss(void) {
  if (team.rank == 0) broadcast(&(order){.verb = DISMISS});
  MPI_Comm_free(&team.world);
  finish_mpi();
}

static bool join(void (*give_up)(const char *message)) {
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &(int){0});
  MPI_Comm_dup(MPI_COMM_WORLD, &team.world);
  MPI_Comm_rank(team.world, &team.rank);
  MPI_Comm_size(team.world, &team.size);
  team.give_up = give_up;
  if (team.size > 1 && !getenv("OPENBLAS_NUM_THREADS")) fg_set_blas_threads(1);
  if (team.rank == 0) return true;
  petsc_system system = {0};
  fg_context context = {0};
  order given = {.verb = DISMISS};
  for (broadcast(&given); given.verb != DISMISS; broadcast(&given))
    carry_out(&system, &given, NULL, &context);
  dismiss();
  return false;
}

static int count_ranks(void) { return team.size; }

FG_API const fg_engine_module femgraph_engine = {FG_ENGINE_BUILD, join,  dismiss, count_ranks,
                                                 create,          solve, destroy};
