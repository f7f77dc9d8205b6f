// From names with their indices to ports and members, and back.
#include "models/hncc/network.h"

#include <stdio.h>
#include <string.h>

static uint32_t find_within(const Group *group, const HnccSite *use, const HnccName *name,
                            Error *error) {
    uint32_t offset = 0;
    for (uint32_t i = 0; i < use->indices; i++) {
        if (name->indices[i] < 0 || name->indices[i] >= group->sizes[i]) {
            error_set(error, ERROR_FAILED, "the index %lld is outside '%s', whose size is %u",
                      name->indices[i], use->name, group->sizes[i]);
            return NO_ID;
        }
        offset = offset * group->sizes[i] + (uint32_t)name->indices[i];
    }
    return group->first + offset;
}

uint32_t hncc_find(const Network *network, uint32_t member, const HnccName *name, Error *error) {
    if (!is_site(network, name->site)) {
        error_set(error, ERROR_FAILED, "it used a port variable that was never set");
        return NO_ID;
    }
    const HnccSite *use = &network->program->sites.items[name->site];
    const IdList *groups = &network->members.items[member].groups;
    for (uint32_t i = 0; i < groups->count; i++) {
        const HnccSite *declared = site_of_group(network, groups->items[i]);
        if (declared->name == use->name && declared->indices == use->indices)
            return find_within(&network->groups.items[groups->items[i]], use, name, error);
    }
    error_set(error, ERROR_FAILED, "it has no port '%s'%s", use->name,
              use->indices > 0 ? " with so many indices" : " without an index");
    return NO_ID;
}

static HnccName name_within(const Network *network, uint32_t group_id, uint32_t id) {
    const Group *group = &network->groups.items[group_id];
    HnccName name = {.site = group->site};
    uint32_t offset = id - group->first;
    for (uint32_t i = site_of_group(network, group_id)->indices; i-- > 0; offset /= group->sizes[i])
        name.indices[i] = offset % group->sizes[i];
    return name;
}

HnccName hncc_name_of(const Network *network, uint32_t member) {
    return name_within(network, network->members.items[member].group, member);
}

static void append_name(const Network *network, Label *label, HnccName name) {
    const HnccSite *site = &network->program->sites.items[name.site];
    size_t length = strlen(label->text);
    snprintf(label->text + length, sizeof label->text - length, length > 0 ? ".%s" : "%s",
             site->name);
    for (uint32_t i = 0; i < site->indices; i++) {
        length = strlen(label->text);
        snprintf(label->text + length, sizeof label->text - length, "[%lld]", name.indices[i]);
    }
}

static void append_path(const Network *network, Label *label, uint32_t member) {
    if (member == 0)
        return;
    append_path(network, label, network->groups.items[network->members.items[member].group].owner);
    append_name(network, label, hncc_name_of(network, member));
}

Label hncc_member_label(const Network *network, uint32_t member) {
    Label label = {""};
    append_path(network, &label, member);
    return member == 0 ? (Label){"main"} : label;
}

Label hncc_port_label(const Network *network, uint32_t port) {
    Label label = {""};
    append_name(network, &label, name_within(network, network->ports.items[port].group, port));
    return label;
}

Place hncc_member_place(const Network *network, uint32_t member) {
    return member == 0 ? network->program->top
                       : site_of_group(network, network->members.items[member].group)->place;
}
