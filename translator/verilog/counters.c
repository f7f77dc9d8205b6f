// Writes a replica's counters. Where many add amounts of one width, they share banks.
#include "support/bits.h"
#include "support/embedded.h"
#include "translator/verilog/replica_draft.h"

// A larger bank needs more low bits in each of its counters, and a smaller one saves too little.
enum { SMALLEST_BANK = 8, LARGEST_BANK = 64, WIDEST_BANKED_AMOUNT = 32, WIDEST_AMOUNT = 64 };

static const char *number(const ReplicaDraft *draft, uint32_t value) {
    return arena_printf(draft->arena, "%u", value);
}

static const char *new_overflow(ReplicaDraft *draft, const char *owner) {
    const char *name = replica_name(draft, "c_", owner, "overflow");
    LIST_PUSH(draft->arena, draft->overflows, name);
    return name;
}

static const char *step_of(const ReplicaDraft *draft) {
    return draft->is_staged ? "i_count_step" : "i_step";
}

static const char *total_width(const ReplicaDraft *draft, uint32_t index) {
    return draft->is_staged ? number(draft, verilog_staged_counter_width(draft->circuit, index))
                            : "COUNTER_WIDTH";
}

// A staged counter adds its amount a clock later, from a register.
static const char *amount_of(ReplicaDraft *draft, uint32_t index) {
    const NodeId amount = draft->circuit->amounts[index];
    const char *value = printer_value(&draft->printer, amount);
    if (!draft->is_staged)
        return value;
    const char *name =
        replica_name(draft, "r_", counter_name(draft->arena, draft->model, index), "amount");
    text_printf(&draft->counters, "\n%s",
                verilog_delay(draft->arena, name, node_at(draft->circuit, amount)->width, value));
    return name;
}

// The value of i_index that names it.
static uint32_t place_of(const ReplicaDraft *draft, uint32_t index) {
    return ids_find(&draft->piece->counters, index);
}

static void add_read_case(ReplicaDraft *draft, uint32_t index, const char *total) {
    const char *bits =
        draft->is_staged ? arena_printf(draft->arena, "[0 +: %s]", total_width(draft, index)) : "";
    text_printf(&draft->read_cases, "            24'd%u: o_counter%s = %s;\n",
                place_of(draft, index), bits, total);
}

static void write_counter(ReplicaDraft *draft, uint32_t index) {
    const NodeId amount = draft->circuit->amounts[index];
    const char *counted = counter_name(draft->arena, draft->model, index);
    const char *name = replica_name(draft, "c_", counted, "");
    const TemplateField fields[] = {
        {"index", number(draft, index)},
        {"counted", counted},
        {"name", name},
        {"overflow", new_overflow(draft, counted)},
        {"instance", replica_name(draft, "u_count_", counted, "")},
        {"width", number(draft, node_at(draft->circuit, amount)->width)},
        {"amount", amount_of(draft, index)},
        {"step", step_of(draft)},
        {"total_width", total_width(draft, index)},
    };
    text_fill(&draft->counters, embedded_text("translator/verilog/counter.v.in"), fields,
              COUNT_OF(fields));
    add_read_case(draft, index, name);
    draft->design->counter_names[index] = name;
    replica_use_module(draft, "taico_counter");
}

static void write_bank(ReplicaDraft *draft, const uint32_t *counters, uint32_t count) {
    const char *bank = arena_printf(draft->arena, "bank %u", counters[0]);
    const char *name = replica_name(draft, "c_", bank, "");
    const char *row = replica_name(draft, "r_", bank, "row");
    const char *instance = replica_name(draft, "u_count_", bank, "");
    const uint32_t row_width = bits_for(count - 1);
    Text amounts = text_make(draft->arena);
    Text rows = text_make(draft->arena);
    for (uint32_t i = count; i-- > 0;) {
        const uint32_t index = counters[i];
        text_printf(&amounts, "            %s%s // counter %u, for '%s'\n", amount_of(draft, index),
                    i > 0 ? "," : "", index, counter_name(draft->arena, draft->model, index));
    }
    for (uint32_t i = 0; i < count; i++) {
        text_printf(&rows, "            24'd%u: %s = %u'd%u;\n", place_of(draft, counters[i]), row,
                    row_width, i);
        add_read_case(draft, counters[i], name);
        draft->design->counter_names[counters[i]] =
            arena_printf(draft->arena, "%s.total(%u'd%u)", instance, row_width, i);
    }
    const TemplateField fields[] = {
        {"name", name},
        {"overflow", new_overflow(draft, bank)},
        {"row", row},
        {"top_row_bit", number(draft, row_width - 1)},
        {"rows", rows.data},
        {"instance", instance},
        {"count", number(draft, count)},
        {"width",
         number(draft, node_at(draft->circuit, draft->circuit->amounts[counters[0]])->width)},
        {"amounts", amounts.data},
        {"step", step_of(draft)},
        {"total_width", total_width(draft, counters[0])},
    };
    text_fill(&draft->counters, embedded_text("translator/verilog/bank.v.in"), fields,
              COUNT_OF(fields));
    replica_use_module(draft, "taico_counter_bank");
}

static void write_banks(ReplicaDraft *draft, const IdList *counters) {
    uint32_t first = 0;
    for (uint32_t banks = (counters->count - 1) / LARGEST_BANK + 1; banks > 0; banks--) {
        const uint32_t count = (counters->count - first) / banks;
        write_bank(draft, counters->items + first, count);
        first += count;
    }
}

void counters_write(ReplicaDraft *draft) {
    IdList by_width[WIDEST_AMOUNT + 1] = {0};
    for (uint32_t i = 0; i < draft->model->counters.count; i++) {
        const uint32_t width = node_at(draft->circuit, draft->circuit->amounts[i])->width;
        if (draft->piece->portion.has_counter[i])
            LIST_PUSH(draft->arena, by_width[width], i);
    }
    for (uint32_t width = 1; width <= WIDEST_AMOUNT; width++) {
        const IdList *counters = &by_width[width];
        const bool are_banked = counters->count >= SMALLEST_BANK && width <= WIDEST_BANKED_AMOUNT;
        if (are_banked)
            write_banks(draft, counters);
        for (uint32_t i = 0; i < counters->count && !are_banked; i++)
            write_counter(draft, counters->items[i]);
    }
}
