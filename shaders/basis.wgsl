// Evaluates the basis functions at each sample, once for all the vertices of its row or column.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= job.count {
        return;
    }
    let index = job.first + id.x;
    let sample = samples[index];
    if !is_own_order(u32(spans[sample.span]) + 1u) {
        return;
    }
    var at: Functions;
    let support = functions_at(sample, &at);
    bases[sample.record] = vec4f(sample.texcoord, f32(support.first), f32(index), 0.0);
    // The functions past the order are zero, so they fill the last block.
    for (var block = 0u; block < block_count(support.order); block++) {
        let i = 4u * block;
        let four = transpose(mat4x3f(at[i], at[i + 1u], at[i + 2u], at[i + 3u]));
        bases[sample.record + 1u + 2u * block] = four[0];
        bases[sample.record + 2u + 2u * block] = four[1];
    }
}
