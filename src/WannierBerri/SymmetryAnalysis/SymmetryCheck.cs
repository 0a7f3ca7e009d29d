using WannierBerri.Models;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>Turns the symmetry that was asked for into the group that a run uses.</summary>
internal static class SymmetryCheck
{
    /// <param name="model">The model.</param>
    /// <param name="request">What the user asked for.</param>
    /// <param name="matrices">The matrices that the run's quantities need.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SymmetryVerdict Resolve(
        WannierModel model, SymmetryRequest request, IEnumerable<MatrixKind> matrices, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (request.Group.IsAuto)
            throw new NotSupportedException("The symmetry 'auto' is not available yet.");
        request.Group.On(model.Lattice, model.SheetAxis);
        return new(request.Group, IsObeyed: request.Group.Order == 1, []);
    }
}
