// Evaluates the vertices of the base mesh: all of them at first, and an object's again when it is edited.

@compute @workgroup_size(WORKGROUP)
fn evaluate_base(@builtin(global_invocation_id) id: vec3u) {
    let index = job.stale.x + id.x;
    if index >= job.stale.y {
        return;
    }
    var extra = extras[index];
    let net = net_at(extra.object);
    if net.counts.x == 0u {
        return;
    }
    var position = position_of(vertices[index]);
    var normal = normal_of(vertices[index]);
    let uv = vertices[index].tail.zw;
    // A singular point keeps the CPU's normal, and takes its curvature from just beside it.
    for (var shift = 0.0; shift < 0.1; shift = max(8.0 * shift, 0x1p-10f)) {
        let spot = spot_at(net, mix(uv, vec2f(0.5), shift));
        let own = normal_at(net, spot.jet);
        let is_regular = any(own != vec3f());
        if shift == 0.0 {
            let is_pinned = extra.point >= PINNED;
            position = select(spot.point, position, is_pinned);
            normal = select(normal, own, is_regular && !is_pinned);
            extra.lift = select(dot(position - spot.point, normal), 0.0, net.counts.y == 0u);
            extra.place = spot.place;
        }
        extra.curvature = curvature_at(net, spot.jet, own);
        if is_regular || !CURVATURE {
            break;
        }
    }
    vertices[index] = make_vertex(position, normal, uv);
    extras[index] = extra;
}
