#include "graph/cycles/peeling.h"

#include "graph/cycles/listing.h"

void fg_peeling_begin(fg_peeling *peeling, const fg_subgraph *used) {
  /* Where all weights differ, every cycle is a new length, and the steps would be quadratic. */
  enum { LEAST_STEPS = 10000000, STEPS_AN_EDGE = 100 };
  const fg_index edges = used->network->edges;
  *peeling = (fg_peeling){.used = used, .steps_left = LEAST_STEPS + (double)STEPS_AN_EDGE * edges};
  peeling->promise = fg_take(&peeling->pool, edges, sizeof(double));
  peeling->changed = fg_take(&peeling->pool, 3 * (fg_offset)edges, sizeof(fg_index));
  for (fg_index edge = 0; peeling->promise && edge < edges; edge++)
    peeling->promise[edge] = INFINITY;
}

void fg_peeling_free(fg_peeling *peeling) {
  fg_sparse_free(&peeling->chords_of);
  fg_sparse_free(&peeling->cycles_of);
  fg_pool_free(&peeling->pool);
}

void fg_peeling_note(fg_peeling *peeling, fg_index chord) {
  peeling->changed[peeling->change_count++] = chord;
}

/* A cycle is kept when it is listed from its lowest chord. */
static void keep_cycle(fg_listing *listing) {
  fg_peeling *peeling = listing->data;
  fg_index chords[FG_LONGEST_LISTED], count = 0;
  for (const fg_index *edge = listing->cycle; edge < listing->cycle + listing->length; edge++) {
    if (fg_subgraph_has(peeling->used, *edge)) continue;
    if (*edge < listing->cycle[0]) return;
    chords[count++] = *edge;
  }
  fg_context unheard = {0};
  if (count > 1 && fg_sparse_append(&peeling->chords_of, count, chords, NULL, &unheard) != FG_OK)
    peeling->pool.failed = true;
}

/* Step 3. A listing that is cut short only hides some cycles from step 4. */
static fg_status list_cycles(fg_peeling *peeling, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = peeling->used->network;
  fg_listing listing = {network, network->weight, keep_cycle, .data = peeling};
  fg_sparse_free(&peeling->chords_of);
  fg_sparse_free(&peeling->cycles_of);
  FG_TRY(fg_sparse_create(network->edges, 0, 0, false, &peeling->chords_of, context));
  peeling->change_count = 0;
  peeling->steps_left -= network->edges;
  for (fg_index edge = 0; edge < network->edges && peeling->steps_left > 0; edge++) {
    if (fg_subgraph_has(peeling->used, edge)) continue;
    fg_list_cycles(&listing, edge, peeling->length);
    peeling->steps_left -= listing.steps;
    fg_peeling_note(peeling, edge);
  }
  fg_give_back(&peeling->pool, peeling->seen);
  peeling->seen = fg_take_zeroed(&peeling->pool, peeling->chords_of.columns, sizeof(fg_index));
  fg_reserve(&peeling->pool, &peeling->queue, peeling->chords_of.columns + 1, sizeof(fg_index));
  FG_TRY(fg_pool_check(&peeling->pool, context));
  status = fg_sparse_transpose(&peeling->chords_of, &peeling->cycles_of, context);
done:
  return status;
}

/* Whether a cycle has several unused chords, and none that is promised. */
static bool is_open(fg_peeling *peeling, fg_index cycle) {
  fg_index unused = 0;
  peeling->steps_left--;
  FG_EACH_ROW(chord, &peeling->chords_of, cycle) {
    if (fg_subgraph_has(peeling->used, *chord)) continue;
    if (isfinite(peeling->promise[*chord])) return false;
    unused++;
  }
  return unused > 1;
}

/* Step 4, on the cluster of one open cycle. Returns the chord to promise, or FG_NONE. */
static fg_index lone_chord(fg_peeling *peeling, fg_index first) {
  fg_index count = 1, leaves = 0, found = FG_NONE;
  peeling->queue[0] = first;
  peeling->seen[first] = peeling->visits;
  for (fg_index k = 0; k < count; k++) {
    fg_index own = FG_NONE;
    FG_EACH_ROW(chord, &peeling->chords_of, peeling->queue[k]) {
      if (fg_subgraph_has(peeling->used, *chord)) continue;
      fg_index sharers = 0;
      FG_EACH_ROW(cycle, &peeling->cycles_of, *chord) {
        if (!is_open(peeling, *cycle)) continue;
        sharers++;
        if (peeling->seen[*cycle] != peeling->visits) peeling->queue[count++] = *cycle;
        peeling->seen[*cycle] = peeling->visits;
      }
      if (sharers == 1) own = *chord;
    }
    if (own != FG_NONE) found = own, leaves++;
  }
  return leaves == 1 ? found : FG_NONE;
}

static void peel_around(fg_peeling *peeling, fg_index cycle) {
  if (peeling->seen[cycle] == peeling->visits || !is_open(peeling, cycle)) return;
  const fg_index chord = lone_chord(peeling, cycle);
  if (chord == FG_NONE) return;
  peeling->promise[chord] = peeling->length * (1 + FG_SUM_ROUNDING);
  fg_peeling_note(peeling, chord);
  peeling->visits++; /* its cluster has changed */
}

fg_status fg_peel(fg_peeling *peeling, double longest, double next, fg_context *context) {
  const double slack = 1 + FG_SUM_ROUNDING;
  if (next > longest * slack && longest > peeling->length && peeling->steps_left > 0) {
    peeling->length = longest;
    const fg_status status = list_cycles(peeling, context);
    if (status != FG_OK) return status;
  }
  if (next <= peeling->length * slack || !peeling->cycles_of.start) return FG_OK;
  peeling->visits++;
  while (peeling->change_count > 0 && peeling->steps_left > 0) {
    const fg_index changed = peeling->changed[--peeling->change_count];
    FG_EACH_ROW(cycle, &peeling->cycles_of, changed) {
      FG_EACH_ROW(chord, &peeling->chords_of, *cycle) {
        FG_EACH_ROW(neighbour, &peeling->cycles_of, *chord) { peel_around(peeling, *neighbour); }
      }
    }
  }
  return FG_OK;
}
