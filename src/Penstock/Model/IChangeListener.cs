namespace Penstock.Model;

/// <summary>Follows a node or an arc that the caller changes through its properties.</summary>
internal interface IChangeListener
{
    /// <summary>Called before each change.</summary>
    /// <exception cref="InvalidOperationException">The network is in use, and the change must not be made.</exception>
    void Changing();
}
