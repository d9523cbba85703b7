package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.Approvals;
import io.lxdesk.policy.Vote;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** The inbox. Votes arrive signed, and the gate checks them: no key comes here. */
final class ApprovalRoutes {
    private final Controls controls;
    private final Approvals approvals;
    private final Consumer<String> log;

    ApprovalRoutes(Controls controls, Consumer<String> log) {
        this.controls = controls;
        this.approvals = controls.gate().approvals();
        this.log = log;
    }

    List<Route> routes() {
        return List.of(
                Route.get("/api/approvals", Role.VIEWER, call -> pending()),
                Route.get("/api/approval", Role.VIEWER, call -> whole(find(call.parameter("id")))),
                Route.get("/api/approver", Role.APPROVER, this::approver),
                Route.post("/api/vote", Role.APPROVER, this::vote));
    }

    /** The file is a moment ahead of the gate, which does the counting. */
    private JsonNode approver(Call call) {
        List<String> inForce = controls.gate().policy().approvers();
        Optional<String> name =
                controls.approverOf().apply(call.parameter("key")).filter(inForce::contains);
        return Call.object().put("name", name.orElse(null));
    }

    private ApprovalRequest find(String id) {
        return approvals.find(id).orElseThrow(() -> new Refusal(Refusal.NOT_FOUND, "there is no request " + id));
    }

    /** Without the texts, each of which may hold a thousand orders. */
    private JsonNode pending() {
        ObjectNode json = Call.object();
        ArrayNode list = json.putArray("requests");
        for (ApprovalRequest request : approvals.pending()) {
            ObjectNode item = standing(request)
                    .put("summary", request.toString())
                    .put("value", request.value())
                    .put("required", request.approvalsRequired())
                    .put("expires", request.expires().toString());
            request.requesters().forEach(item.putArray("requesters")::add);
            list.add(item);
        }
        return json;
    }

    /** No terms beside the text, so that the page can show only what it signs. */
    private static ObjectNode whole(ApprovalRequest request) {
        return standing(request).put("text", request.text());
    }

    private static ObjectNode standing(ApprovalRequest request) {
        ObjectNode json = Call.object()
                .put("id", request.id())
                .put("state", request.state().name().toLowerCase(Locale.ROOT))
                .put("rejection", request.rejection());
        request.approvedBy().forEach(json.putArray("approvedBy")::add);
        return json;
    }

    private JsonNode vote(Call call) {
        Vote vote = new Vote(call.text("key"), call.truth("approves"), call.text("reason"), call.text("signature"));
        ApprovalRequest after = approvals.answer(call.text("id"), vote);
        log.accept(call.user().name() + " handed in " + (vote.approves() ? "an approval" : "a rejection")
                + " of request " + after.id() + ", signed by " + vote.key());
        return whole(after);
    }
}
